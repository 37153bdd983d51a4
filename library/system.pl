% Listing, timing, capturing output, and the directives that are passed over.

%! listing: Prints all of the program's clauses.
listing :- forall(current_predicate(Name/Arity), '$listing'(Name, Arity)).

%! listing(Name/Arity): Prints the clauses of a predicate, or of all with a name.
listing(Spec) :- var(Spec), !, listing.
listing([]) :- !.
listing([Spec|Specs]) :- !, listing(Spec), listing(Specs).
listing(Name//Arity) :- !, Whole is Arity + 2, listing(Name/Whole).
listing(Spec) :-
  ( Spec = Name/Arity -> true ; Name = Spec ),
  ( current_predicate(Name/Arity), '$listing'(Name, Arity), fail
  ; current_predicate(Name/Arity) -> true
  ; format(atom(Text), 'the program has no predicate ~q', [Spec]), '$tell'(warning, Text) ).

% The format of a template in which ~@ or ~p has become ~w. Letters has each argument's directive.
'$format'(Sink, Format, Letters, Arguments) :-
  formatted(Letters, Arguments, Texts), format(Sink, Format, Texts).

formatted([Letter|Letters], [X|Xs], [Text|Texts]) :- !,
  ( Letter == (@) -> with_output_to(string(Text), X)
  ; Letter == p -> ( cyclic_term(X) -> Shown = X ; portrayed(X, Shown) ), format(string(Text), '~q', [Shown])
  ; Text = X ),
  formatted(Letters, Xs, Texts).
formatted(_, Xs, Xs).

portrayed(X, Shown) :-
  ( var(X) -> Shown = X
  ; current_predicate(portray/1), with_output_to(atom(Text), portray(X)) ->
    Shown = '$VAR'('$portrayed'(Text))
  ; X = [_|_] -> portrayed_each(X, Shown)
  ; compound(X) ->
    compound_name_arguments(X, Name, Xs), portrayed_each(Xs, Ys), compound_name_arguments(Shown, Name, Ys)
  ; Shown = X ).

portrayed_each(Xs, Shown) :-
  ( nonvar(Xs), Xs = [X|Rest] -> Shown = [Y|Ys], portrayed(X, Y), portrayed_each(Rest, Ys)
  ; Shown = Xs ).

%! write_to_chars(Term, Codes): Codes is what write/1 prints for Term.
write_to_chars(Term, Codes) :- format(codes(Codes), '~w', [Term]).

%! ansi_format(Style, Format, Arguments): Like format/2. The style is passed over.
ansi_format(_, Format, Arguments) :- format(Format, Arguments).

%! flush: An older name for flush_output.
flush.

%! time(Goal): Runs Goal, and says how long it took.
time(Goal) :-
  statistics(inferences, Calls), get_time(Start),
  ( call(Goal) *-> time_since(Calls, Start) ; time_since(Calls, Start), fail ).

time_since(Before, Start) :-
  get_time(End), statistics(inferences, After),
  Calls is After - Before - 1, Seconds is End - Start,
  format(atom(Text), '~D inferences in ~3f s', [Calls, Seconds]),
  '$tell'(time, Text).

%! statistics: Says how much of the processor's time has been used.
statistics :-
  statistics(cputime, Seconds), format(atom(Text), '~3f s of processor time', [Seconds]),
  '$tell'(time, Text).

%! with_output_to(Sink, Goal): Runs Goal once; what it prints goes to atom(A) or string(S).
with_output_to(Sink, Goal) :-
  '$capture'(Sink),
  ( catch(Goal, Ball, ('$captured'(string(_)), throw(Ball))) -> '$captured'(Sink)
  ; '$captured'(string(_)), fail ).

%! print_message(Kind, Message): Shows an error or a warning; other kinds are silent.
print_message(Kind, Message) :-
  ( Kind \== error, Kind \== warning -> true
  ; Message = format(Format, Arguments) -> format(atom(Text), Format, Arguments), '$tell'(warning, Text)
  ; format(atom(Text), '~q', [Message]), '$tell'(warning, Text) ).

%! initialization(Goal, When): With main, runs Goal after loading, and then halts.
initialization(Goal, When) :-
  ( When == now -> call(Goal)
  ; When == main -> initialization('$main'(Goal))
  ; initialization(Goal) ).

'$main'(Goal) :-
  ( Goal == main, \+ current_predicate(main/0), current_predicate(main/1) -> Main = main([])
  ; Main = Goal ),
  ( call(Main) -> halt ; print_message(error, format('the goal ~q failed', [Goal])), halt(1) ).

%! use_module(File, Imports): Loads File, all of whose predicates can then be called.
use_module(File, _) :- use_module(File).

%! module(Name, Exports): Declares the exported operators; there is only one module.
module(_, Exports) :- forall(member(op(Priority, Type, Name), Exports), op(Priority, Type, Name)).

%! mode(Modes): Is passed over.
mode(_).

%! meta_predicate(Modes): Is passed over.
meta_predicate(_).

%! encoding(Name): Is passed over; a file's encoding is found, or given by --encoding.
encoding(_).

%! style_check(Style): With -singleton or -discontiguous, turns that warning off.
style_check(-Style) :- set_prolog_flag(Style, false).
style_check(+Style) :- set_prolog_flag(Style, true).

%! prompt(Old, New): Is passed over.
prompt('|: ', _).

%! prompt1(Prompt): Is passed over.
prompt1(_).

%! garbage_collect: Is passed over.
garbage_collect.

%! current_predicate(Name, Head): The program has a predicate with this head.
current_predicate(Name, Head) :-
  ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
  current_predicate(Name/Arity),
  functor(Head, Name, Arity).

%! abolish(Name, Arity): An older form of abolish(Name/Arity).
abolish(Name, Arity) :- abolish(Name/Arity).

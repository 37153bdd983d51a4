% Listing, timing, capturing output, and the directives that are passed over.

%! listing: Prints all of the program's clauses.
listing :- forall(current_predicate(Name/Arity), listed(Name, Arity)).

%! listing(Name/Arity): Prints the clauses of a predicate, or of all with a name.
listing(Spec) :- var(Spec), !, listing.
listing([]) :- !.
listing([Spec|Specs]) :- !, listing(Spec), listing(Specs).
listing(Name//Arity) :- !, Whole is Arity + 2, listing(Name/Whole).
listing(Spec) :-
  ( Spec = Name/Arity -> true ; Name = Spec ),
  ( current_predicate(Name/Arity), listed(Name, Arity), fail
  ; current_predicate(Name/Arity) -> true
  ; format(atom(Text), 'the program has no predicate ~q', [Spec]), '$tell'(warning, Text) ).

listed(Name, Arity) :-
  functor(Head, Name, Arity),
  ( predicate_property(Head, dynamic) -> format(':- dynamic ~q/~d.~n~n', [Name, Arity]) ; true ),
  forall(clause(Head, Body), portray_clause((Head :- Body))),
  nl.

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
  ; When == main -> initialization((Goal -> halt ; halt(1)))
  ; initialization(Goal) ).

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

%! garbage_collect: Is passed over.
garbage_collect.

%! current_predicate(Name, Head): The program has a predicate with this head.
current_predicate(Name, Head) :-
  ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
  current_predicate(Name/Arity),
  functor(Head, Name, Arity).

%! abolish(Name, Arity): An older form of abolish(Name/Arity).
abolish(Name, Arity) :- abolish(Name/Arity).

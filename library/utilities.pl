% Counters, cleaning up after a goal, and small tests on terms.

%! flag(Key, Old, New): The counter Key, at first 0, held Old and now holds New.
flag(Key, Old, New) :-
  must_be(nonvar, Key),
  functor(Key, Name, _),
  atom_concat('$flag ', Name, Global),
  catch(nb_getval(Global, Value), error(existence_error(_, _), _), Value = 0),
  Old = Value,
  ( atom(New) -> Next = New ; Next is New ),
  nb_setval(Global, Next).

%! gensym(Base, Atom): Atom is Base followed by 1, then by 2, and so on.
gensym(Base, Atom) :-
  atom_concat('$gensym ', Base, Key), flag(Key, N, N + 1), M is N + 1, atom_concat(Base, M, Atom).

%! reset_gensym(Base): Makes gensym/2 count from 1 again for Base.
reset_gensym(Base) :- atom_concat('$gensym ', Base, Key), flag(Key, _, 0).

%! call_cleanup(Goal, Cleanup): Calls Goal once, then Cleanup, however Goal ends.
call_cleanup(Goal, Cleanup) :-
  ( catch(Goal, Ball, (ignore(catch(Cleanup, _, true)), throw(Ball))) -> ignore(Cleanup)
  ; ignore(Cleanup), fail ).

%! setup_call_cleanup(Setup, Goal, Cleanup): Calls Setup once, then as call_cleanup/2.
setup_call_cleanup(Setup, Goal, Cleanup) :- once(Setup), call_cleanup(Goal, Cleanup).

%! subsumes_chk(General, Specific): An older name for subsumes_term/2.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

%! subsumes(General, Specific): Specific is an instance of General, which is bound to it.
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

%! variant(Term1, Term2): The terms are equal but for the names of their variables.
variant(X, Y) :- X =@= Y.

%! sub_term(Part, Term): Part is Term or lies within it.
sub_term(X, X).
sub_term(X, Term) :-
  compound(Term), Term =.. [_|Arguments], member(Argument, Arguments), sub_term(X, Argument).

%! contains_term(Part, Term): Part unifies with Term or with a term within it.
contains_term(Part, Term) :- once(sub_term(Part, Term)).

%! contains_var(Part, Term): Part is identical to Term or to a term within it.
contains_var(Part, Term) :- sub_term(Sub, Term), Sub == Part, !.

%! free_of_var(Part, Term): Part is not identical to Term, nor to any term within it.
free_of_var(Part, Term) :- \+ contains_var(Part, Term).

%! occurrences_of_term(Part, Term, Count): So many terms within Term unify with Part.
occurrences_of_term(Part, Term, Count) :- aggregate_all(count, sub_term(Part, Term), Count).

%! duplicate_term(Term, Copy): The same as copy_term.
duplicate_term(Term, Copy) :- copy_term(Term, Copy).

%! term_variables(Term, List, Tail): List has the variables of Term, and then Tail.
term_variables(Term, List, Tail) :- term_variables(Term, Variables), append(Variables, Tail, List).

%! read_term_from_atom(Atom, Term, Options): Term is what Atom spells.
read_term_from_atom(Atom, Term, _) :- atom_to_term(Atom, Term, _).

%! debug(Topic): Turns on the messages of debug/3 for Topic.
debug(Topic) :- debug_topics(Topics), nb_setval('$debug', [Topic|Topics]).

%! nodebug(Topic): Turns them off again.
nodebug(Topic) :- debug_topics(Topics), delete(Topics, Topic, Rest), nb_setval('$debug', Rest).

%! debugging(Topic): The messages for Topic are on.
debugging(Topic) :- debug_topics(Topics), memberchk(Topic, Topics).

debug_topics(Topics) :- ( nb_current('$debug', Stored) -> Topics = Stored ; Topics = [] ).

%! debug(Topic, Format, Arguments): Prints a message, if debug(Topic) has been called.
debug(Topic, Format, Arguments) :-
  ( \+ debugging(Topic) -> true
  ; format(string(Text), Format, Arguments), format(user_error, '~N% ~w~n', [Text]) ).

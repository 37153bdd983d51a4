% The recorded database: terms that are stored under keys, apart from the program.

%! recorda(Key, Term): Stores a copy of Term under Key, before any others.
recorda(Key, Term) :- recorda(Key, Term, _).

%! recorda(Key, Term, Reference): The same, with a reference for erase/1.
recorda(Key, Term, Reference) :-
  new_record(Key, Term, Reference, Record), asserta(Record).

%! recordz(Key, Term): Stores a copy of Term under Key, after any others.
recordz(Key, Term) :- recordz(Key, Term, _).

%! recordz(Key, Term, Reference): The same, with a reference for erase/1.
recordz(Key, Term, Reference) :-
  new_record(Key, Term, Reference, Record), assertz(Record).

new_record(Key, Term, Reference, '$record'(General, Term, Reference)) :-
  must_be(nonvar, Key), record_key(Key, General), gensym('<record>', Reference).

% Only a key's name and arity count.
record_key(Key, General) :-
  ( var(Key) -> General = Key ; functor(Key, Name, Arity), functor(General, Name, Arity) ).

%! recorded(Key, Term): Term is stored under Key.
recorded(Key, Term) :- recorded(Key, Term, _).

%! recorded(Key, Term, Reference): The same, with a reference for erase/1.
recorded(Key, Term, Reference) :-
  record_key(Key, General), clause('$record'(General, Term, Reference), true).

%! erase(Reference): Removes a recorded term.
erase(Reference) :-
  must_be(nonvar, Reference),
  ( retract('$record'(_, _, Reference)) -> true ; existence_error(db_reference, Reference) ).

% library(error): checking types and throwing ISO's errors.

%! must_be(Type, Term): Throws an error unless Term is of Type.
must_be(Type, X) :- ( has_type(Type, X) -> true ; wrong_type(Type, X) ).

%! is_of_type(Type, Term): Term is of Type, such as integer, nonneg or list(atom).
is_of_type(Type, X) :- has_type(Type, X).

has_type(Type, _) :- var(Type), !, instantiation_error(Type).
has_type(any, _) :- !.
has_type(var, X) :- !, var(X).
has_type(nonvar, X) :- !, nonvar(X).
has_type(ground, X) :- !, ground(X).
has_type(atom, X) :- !, atom(X).
has_type(symbol, X) :- !, atom(X).
has_type(atomic, X) :- !, atomic(X).
has_type(constant, X) :- !, atomic(X).
has_type(callable, X) :- !, callable(X).
has_type(compound, X) :- !, compound(X).
has_type(string, X) :- !, string(X).
has_type(number, X) :- !, number(X).
has_type(float, X) :- !, float(X).
has_type(integer, X) :- !, integer(X).
has_type(nonneg, X) :- !, integer(X), X >= 0.
has_type(positive_integer, X) :- !, integer(X), X > 0.
has_type(negative_integer, X) :- !, integer(X), X < 0.
has_type(between(Low, High), X) :- !,
  ( integer(Low), integer(High) -> integer(X) ; number(X) ), X >= Low, X =< High.
has_type(boolean, X) :- !, ( X == true -> true ; X == false ).
has_type(bool, X) :- !, has_type(boolean, X).
has_type(oneof(Xs), X) :- !, nonvar(X), \+ \+ memberchk(X, Xs).
has_type(char, X) :- !, atom(X), atom_length(X, 1).
has_type(code, X) :- !, integer(X), X >= 0, X =< 0x10ffff.
has_type(text, X) :- !, once(( atom(X) ; string(X) ; has_type(chars, X) ; has_type(codes, X) )).
has_type(pair, X) :- !, nonvar(X), X = _-_.
has_type(list, X) :- !, is_list(X).
has_type(proper_list, X) :- !, is_list(X).
has_type(list_or_partial_list, X) :- !, list_end(X, End), ( var(End) -> true ; End == [] ).
has_type(Type, Xs) :-
  ( element_type(Type, Each) -> is_list(Xs), forall(member(X, Xs), has_type(Each, X))
  ; existence_error(type, Type) ).

element_type(list(Type), Type).
element_type(chars, char).
element_type(codes, code).

list_end(Xs, End) :- ( nonvar(Xs), Xs = [_|Rest] -> list_end(Rest, End) ; End = Xs ).

wrong_type(var, X) :- !, throw(error(uninstantiation_error(X), _)).
wrong_type(Type, X) :- ( var(X) ; Type == ground ), !, instantiation_error(X).
wrong_type(Type, Xs) :- element_type(Type, Each), !,
  must_be(list, Xs), forall(member(X, Xs), must_be(Each, X)).
wrong_type(Type, Xs) :- memberchk(Type, [list, proper_list, list_or_partial_list]), !,
  list_end(Xs, End), ( var(End) -> instantiation_error(Xs) ; type_error(list, Xs) ).
wrong_type(Type, X) :- type_error(Type, X).

%! type_error(Type, Term): Throws the error that Term is not of Type.
type_error(Type, X) :- throw(error(type_error(Type, X), _)).

%! domain_error(Domain, Term): Throws the error that Term is outside Domain.
domain_error(Domain, X) :- throw(error(domain_error(Domain, X), _)).

%! existence_error(Kind, Term): Throws the error that Term does not exist.
existence_error(Kind, X) :- throw(error(existence_error(Kind, X), _)).

%! instantiation_error(Term): Throws the error that Term is not bound enough.
instantiation_error(_) :- throw(error(instantiation_error, _)).

%! permission_error(Action, Kind, Term): Throws the error that Action is not allowed.
permission_error(Action, Kind, X) :- throw(error(permission_error(Action, Kind, X), _)).

%! assertion(Goal): Throws an error unless Goal holds; binds nothing.
assertion(Goal) :- ( \+ catch(Goal, _, fail) -> throw(error(assertion_failed(Goal), _)) ; true ).

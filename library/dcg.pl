% Grammar rules: their translation to clauses, and phrase/2,3.

%! dcg_translate_rule(Rule, Clause): Clause is the translation of the grammar Rule.
dcg_translate_rule((Left --> Body), Clause) :-
  ( nonvar(Left), Left = (Name, Pushback) ->
    dcg_head(Name, S0, S, Head),
    dcg_body(Body, S0, S1, First),
    dcg_body(Pushback, S, S1, Last),
    Goal = (First, Last)
  ; dcg_head(Left, S0, S, Head), dcg_opening(Body, S0, S, Goal) ),
  Clause = (Head :- Goal).

dcg_head(Name, S0, S, Head) :-
  must_be(callable, Name),
  ( dcg_reserved(Name) -> permission_error(define, dcg_nonterminal, Name)
  ; dcg_nonterminal(Name, S0, S, Head) ).

dcg_reserved([]).
dcg_reserved([_|_]).
dcg_reserved(!).
dcg_reserved({_}).
dcg_reserved((_, _)).
dcg_reserved((_ ; _)).
dcg_reserved('|'(_, _)).
dcg_reserved((_ -> _)).
dcg_reserved((_ *-> _)).
dcg_reserved(\+ _).

% Leading terminals go into the head, where they select the clause.
dcg_opening(Body, S0, S, Goal) :-
  ( dcg_terminals(Body, Xs) -> append(Xs, S, S0), Goal = true
  ; nonvar(Body), Body = (First, Rest), dcg_terminals(First, Xs) ->
    append(Xs, S1, S0), dcg_opening(Rest, S1, S, Goal)
  ; dcg_body(Body, S0, S, Goal) ).

dcg_terminals(Body, Xs) :- ( string(Body) -> string_codes(Body, Xs) ; is_list(Body), Xs = Body ).

% S is bound only after a cut or a goal in braces has run, so a rule ignores what S is given as.
dcg_body(Body, S0, S, phrase(Body, S0, S)) :- var(Body), !.
dcg_body((A, B), S0, S, (GA, GB)) :- !,
  ( nonvar(A), dcg_plain(A, GA) -> S1 = S0 ; dcg_body(A, S0, S1, GA) ),
  dcg_body(B, S1, S, GB).
dcg_body((A ; B), S0, S, (GA ; GB)) :- !, dcg_body(A, S0, S, GA), dcg_body(B, S0, S, GB).
dcg_body('|'(A, B), S0, S, Goal) :- !, dcg_body((A ; B), S0, S, Goal).
dcg_body((A -> B), S0, S, (GA -> GB)) :- !, dcg_body(A, S0, S1, GA), dcg_body(B, S1, S, GB).
dcg_body((A *-> B), S0, S, (GA *-> GB)) :- !, dcg_body(A, S0, S1, GA), dcg_body(B, S1, S, GB).
dcg_body(\+ A, S0, S, (\+ GA, S = S0)) :- !, dcg_body(A, S0, _, GA).
dcg_body(Body, S0, S, (Goal, S = S0)) :- dcg_plain(Body, Goal), !.
dcg_body(Body, S0, S, S0 = List) :- dcg_terminals(Body, Xs), !, append(Xs, S, List).
dcg_body([X|Xs], S0, S, '$terminals'([X|Xs], S0, S)) :- !,
  ( is_of_type(list_or_partial_list, Xs) -> true ; type_error(list_or_partial_list, [X|Xs]) ).
dcg_body(Name, S0, S, Goal) :- dcg_nonterminal(Name, S0, S, Goal).

dcg_plain(!, !).
dcg_plain('{}', true).
dcg_plain({Goal}, Goal).

dcg_nonterminal(Name, S0, S, Goal) :-
  ( callable(Name) -> Name =.. Parts, append(Parts, [S0, S], All), Goal =.. All
  ; type_error(callable, Name) ).

'$terminals'(Xs, S0, S) :- append(Xs, S, S0).

%! phrase(Body, List): The grammar Body describes all of List.
phrase(Body, List) :- phrase(Body, List, []).

%! phrase(Body, List, Rest): The grammar Body describes List up to Rest.
phrase(Body, List, Rest) :-
  ( var(Body) -> instantiation_error(Body) ; true ),
  dcg_input(List),
  dcg_input(Rest),
  dcg_body(Body, List, Rest, Goal),
  call(Goal).

dcg_input(List) :-
  ( var(List) -> true ; List = [_|_] -> true ; List == [] -> true ; type_error(list, List) ).

%! expand_term(Term, Clause): Clause is Term, translated if it is a grammar rule.
expand_term(Term, Clause) :-
  ( current_predicate(term_expansion/2), call(term_expansion, Term, Own) -> true ; Own = Term ),
  ( is_list(Own) -> maplist('$translated', Own, Clause) ; '$translated'(Own, Clause) ).

'$translated'(Term, Clause) :-
  ( nonvar(Term), Term = (_ --> _) -> dcg_translate_rule(Term, Clause) ; Clause = Term ).

% What consulting makes of a term.
'$expand'(Term, Clauses) :-
  expand_term(Term, Expanded), ( is_list(Expanded) -> Clauses = Expanded ; Clauses = [Expanded] ).

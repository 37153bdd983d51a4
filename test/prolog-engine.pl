% The program that prolog-engine.cases.txt asks.
:- dynamic d/1, e/2, item/1.
:- table path/2, even/1, odd/1, fib/2, first/1, lonely/1, bad/1, sum//0.

n(1).
n(2).
n(3).

in_or(X) :- ( n(X), ! ; X = no ).
in_or(last).
in_then(X) :- ( true -> n(X), ! ; X = no ).
in_then(last).
in_else(X) :- ( fail -> X = no ; n(X), ! ).
in_else(last).
in_if(X) :- ( n(X), !, X > 1 -> true ; X = else ).
in_if(last).
in_not(X) :- \+ ( n(Y), !, Y > 1 ), n(X).
in_not(last).
in_call(X) :- n(X), call(!).
in_call(last).
in_variable(X) :- G = !, n(X), G.
in_catch(X) :- catch((n(X), !), _, true).
in_catch(last).
in_recovery(X) :- n(X), catch(throw(a), _, !).
in_findall(X) :- findall(Y, (n(Y), !), X).
in_findall(last).
in_forall(X) :- n(X), forall((n(Y), !), (Y = 1, !)).
in_soft(X) :- ( n(X) *-> ! ; X = no ).
in_soft(last).
in_soft_if(X) :- ( n(X), ! *-> true ; X = no ).
in_soft_if(last).

edge(a, b).
edge(b, c).
edge(c, a).
edge(c, d).
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
even(0).
even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.
fib(N, N) :- N < 2, !.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.
first(X) :- n(X), !.
lonely(X) :- edge(_, X), \+ path(X, _).
bad(X) :- n(X), ( X > 1 -> throw(big(X)) ; true ).
sum --> sum, [+], [n].
sum --> [n].

constructor('__proto__', toString).
'__proto__'(hasOwnProperty).
'a"b`${c}\\\n*/'(valueOf).

item(X) --> [X].
twice(G) --> call(G, X), call(G, X).
peek(X), [X] --> [X].
ab --> "a", ( "b" -> [] ; \+ "c" ).

portray(secret(_)) :- write(hidden).

shown(Input, Output) :- n(Input), ( Input > 1 -> Output = big ; \+ n(_Other), Output = "s" ).
shown([_|Rest], f(Rest, 'A b')).

depth(0, 0) :- !.
depth(N, D) :- M is N - 1, depth(M, E), D is E + 1.
nested(0, z) :- !.
nested(N, s(T)) :- M is N - 1, nested(M, T).

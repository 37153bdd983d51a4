% library(apply).

forall(Each, Test) :- \+ (call(Each), \+ call(Test)).

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).
partition(_, [], [], []).
partition(G, [X|Xs], [X|Yes], No) :- call(G, X), partition(G, Xs, Yes, No).
partition(G, [X|Xs], Yes, [X|No]) :- \+ call(G, X), partition(G, Xs, Yes, No).
partition(_, [], [], [], []).
partition(G, [X|Xs], Less, Same, More) :-
  call(G, X, Order),
  ( Order = (<), Less = [X|L], Same = S, More = M
  ; Order = (=), Less = L, Same = [X|S], More = M
  ; Order = (>), Less = L, Same = S, More = [X|M] ),
  partition(G, Xs, L, S, M).
include(G, Xs, Yes) :- partition(G, Xs, Yes, _).
exclude(G, Xs, No) :- partition(G, Xs, _, No).
convlist(_, [], []).
convlist(G, [X|Xs], [Y|Ys]) :- call(G, X, Y), convlist(G, Xs, Ys).
convlist(G, [X|Xs], Ys) :- \+ call(G, X, _), convlist(G, Xs, Ys).
foldl(_, [], V, V).
foldl(G, [A|As], U, W) :- call(G, A, U, V), foldl(G, As, V, W).
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], U, W) :- call(G, A, B, U, V), foldl(G, As, Bs, V, W).
foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], U, W) :- call(G, A, B, C, U, V), foldl(G, As, Bs, Cs, V, W).
scanl(_, [], V, [V]).
scanl(G, [A|As], U, [U|Vs]) :- call(G, A, U, V), scanl(G, As, V, Vs).
scanl(_, [], [], V, [V]).
scanl(G, [A|As], [B|Bs], U, [U|Vs]) :- call(G, A, B, U, V), scanl(G, As, Bs, V, Vs).

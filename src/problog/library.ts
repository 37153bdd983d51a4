/**
 * ProbLog's `lists` and `apply`. A call here finds these definitions first, and a program's own
 * call finds its own first, so neither can break the other. What is passed to `call` has a name that
 * no program would use.
 */
export const LIBRARY = String.raw`
forall(Each, Test) :- \+ (call(Each), \+ call(Test)).

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).
memberchk(X, [X|_]).
memberchk(X, [Y|Ys]) :- X \= Y, memberchk(X, Ys).
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).
append([], []).
append([Xs|Lists], All) :- append(Xs, Rest, All), append(Lists, Rest).
prefix(Start, Xs) :- append(Start, _, Xs).
select(X, [X|Xs], Xs).
select(X, [Y|Ys], [Y|Zs]) :- select(X, Ys, Zs).
selectchk(X, [X|Xs], Xs).
selectchk(X, [Y|Ys], [Y|Zs]) :- X \= Y, selectchk(X, Ys, Zs).
select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).
selectchk(X, [X|Xs], Y, [Y|Xs]).
selectchk(X, [Z|Xs], Y, [Z|Ys]) :- X \= Z, selectchk(X, Xs, Y, Ys).
nextto(X, Y, Xs) :- append(_, [X, Y|_], Xs).
delete([], _, []).
delete([X|Xs], Y, Zs) :- \+ X \= Y, delete(Xs, Y, Zs).
delete([X|Xs], Y, [X|Zs]) :- X \= Y, delete(Xs, Y, Zs).
nth0(N, Xs, X) :- counted_from(0, N, Xs, X, _).
nth1(N, Xs, X) :- counted_from(1, N, Xs, X, _).
nth0(N, Xs, X, Rest) :- counted_from(0, N, Xs, X, Rest).
nth1(N, Xs, X, Rest) :- counted_from(1, N, Xs, X, Rest).
counted_from(N, N, [X|Xs], X, Xs).
counted_from(K, N, [Y|Ys], X, [Y|Rest]) :- (var(N) ; nonvar(N), K < N), J is K + 1, counted_from(J, N, Ys, X, Rest).
last([X], X).
last([_, Y|Ys], X) :- last([Y|Ys], X).
proper_length(Xs, N) :- is_list(Xs), length(Xs, N).
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).
reverse(Xs, Ys) :- same_length(Xs, Ys), turned(Xs, [], Ys).
turned([], Ys, Ys).
turned([X|Xs], Done, Ys) :- turned(Xs, [X|Done], Ys).
permutation(Xs, Ys) :- same_length(Xs, Ys), shuffled(Xs, Ys).
shuffled([], []).
shuffled(Xs, [Y|Ys]) :- select(Y, Xs, Rest), shuffled(Rest, Ys).
flattened([], []).
flattened([X|Xs], [F|Fs]) :- flatten(X, F), flattened(Xs, Fs).
flatten(X, [X]) :- \+ is_list(X).
flatten(Xs, Flat) :- is_list(Xs), flattened(Xs, Lists), append(Lists, Flat).
sum_list(Xs, Sum) :- foldl('$added', Xs, 0, Sum).
max_list([X|Xs], Most) :- foldl('$larger', Xs, X, Most).
min_list([X|Xs], Least) :- foldl('$smaller', Xs, X, Least).
'$added'(X, Y, Z) :- Z is Y + X.
'$larger'(X, Y, Z) :- Z is max(Y, X).
'$smaller'(X, Y, Z) :- Z is min(Y, X).
max_member(A, B) :- list_and_member(A, B, Xs, X), sort(Xs, Sorted), last(Sorted, X).
min_member(A, B) :- list_and_member(A, B, Xs, X), sort(Xs, [X|_]).
list_and_member(A, B, A, B) :- nonvar(A), is_list(A).
list_and_member(A, B, B, A) :- \+ (nonvar(A), is_list(A)).
numlist(Low, High, Xs) :- Low =< High, findall(X, between(Low, High, X), Xs).
is_set(Xs) :- is_list(Xs), list_to_set(Xs, Xs).
list_to_set([], []).
list_to_set([X|Xs], [X|Set]) :- exclude(==(X), Xs, Others), list_to_set(Others, Set).
'$is_in'(Xs, X) :- \+ \+ member(X, Xs).
intersection(Xs, Ys, Both) :- include('$is_in'(Ys), Xs, Both).
subtract(Xs, Ys, Left) :- exclude('$is_in'(Ys), Xs, Left).
union(Xs, Ys, All) :- subtract(Xs, Ys, Only), append(Only, Ys, All).
subset(Xs, Ys) :- subtract(Xs, Ys, []).

select_uniform(Id, Xs, X, Rest) :- length(Xs, N), N > 0, W is 1 / N, findall(W, member(_, Xs), Ws), select_weighted(Id, Ws, Xs, X, Rest).
select_weighted(Id, Pairs, X, Rest) :- maplist('$paired', Ws, Xs, Pairs), select_weighted(Id, Ws, Xs, X, Rest).
select_weighted(Id, Ws, Xs, X, Rest) :- sum_list(Ws, Total), Total > 0, drawn(Id, Total, Ws, Xs, X, Rest).
'$paired'(W, X, (W, X)).
drawn(_, _, [_|_], [X], X, []).
drawn(Id, Total, [W|Ws], [Y, Z|Zs], X, Rest) :-
  Total > 0, P is min(1, W / Total),
  ( selects(Id, Y, P, Ws, [Z|Zs]), X = Y, Rest = [Z|Zs]
  ; \+ selects(Id, Y, P, Ws, [Z|Zs]), Left is Total - W, Rest = [Y|Others], drawn(Id, Left, Ws, [Z|Zs], X, Others) ).
P::selects(_, _, P, _, _).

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
`;

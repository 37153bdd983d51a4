% library(lists). What is not here is in programs/lists.plo, which .plo programs include.
% What is passed to call/N has a name that no program would use.

memberchk(X, [X|_]).
memberchk(X, [Y|Ys]) :- X \= Y, memberchk(X, Ys).
append([], []).
append([Xs|Lists], All) :- append(Xs, Rest, All), append(Lists, Rest).
prefix(Start, Xs) :- append(Start, _, Xs).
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
proper_length(Xs, N) :- is_list(Xs), length(Xs, N).
reverse(Xs, Ys) :- same_length(Xs, Ys), turned(Xs, [], Ys).
turned([], Ys, Ys).
turned([X|Xs], Done, Ys) :- turned(Xs, [X|Done], Ys).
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

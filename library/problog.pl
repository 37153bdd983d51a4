% What ProbLog adds to Prolog's library, and what it defines in its own way.

select_uniform(Id, Xs, X, Rest) :-
  length(Xs, N), N > 0, W is 1 / N, findall(W, member(_, Xs), Ws),
  select_weighted(Id, Ws, Xs, X, Rest).
select_weighted(Id, Pairs, X, Rest) :-
  maplist('$paired', Ws, Xs, Pairs), select_weighted(Id, Ws, Xs, X, Rest).
select_weighted(Id, Ws, Xs, X, Rest) :-
  sum_list(Ws, Total), Total > 0, drawn(Id, Total, Ws, Xs, X, Rest).
'$paired'(W, X, (W, X)).
drawn(_, _, [_|_], [X], X, []).
drawn(Id, Total, [W|Ws], [Y, Z|Zs], X, Rest) :-
  Total > 0, P is min(1, W / Total),
  ( selects(Id, Y, P, Ws, [Z|Zs]), X = Y, Rest = [Z|Zs]
  ; \+ selects(Id, Y, P, Ws, [Z|Zs]), Left is Total - W, Rest = [Y|Others],
    drawn(Id, Left, Ws, [Z|Zs], X, Others) ).
P::selects(_, _, P, _, _).

% The goal may be uncertain, so both of its outcomes must be followed.
forall(Each, Test) :- \+ (call(Each), \+ call(Test)).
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

% What is no list, or only part of one, is no error.
memberchk(X, [X|_]).
memberchk(X, [Y|Ys]) :- X \= Y, memberchk(X, Ys).
selectchk(X, [X|Xs], Y, [Y|Xs]).
selectchk(X, [Z|Xs], Y, [Z|Ys]) :- X \= Z, selectchk(X, Xs, Y, Ys).
append(Lists, Whole) :- append_all(Lists, Whole).
permutation(Xs, Ys) :- same_length(Xs, Ys), permuted(Xs, Ys).
is_set(Xs) :- is_list(Xs), list_to_set(Xs, Xs).
list_to_set([], []).
list_to_set([X|Xs], [X|Set]) :- exclude(==(X), Xs, Others), list_to_set(Others, Set).

% An index before the first is no error.
nth0(N, Xs, X) :- counted_from(0, N, Xs, X, _).
nth1(N, Xs, X) :- counted_from(1, N, Xs, X, _).
nth0(N, Xs, X, Rest) :- counted_from(0, N, Xs, X, Rest).
nth1(N, Xs, X, Rest) :- counted_from(1, N, Xs, X, Rest).
counted_from(N, N, [X|Xs], X, Xs).
counted_from(K, N, [Y|Ys], X, [Y|Rest]) :-
  (var(N) ; nonvar(N), K < N), J is K + 1, counted_from(J, N, Ys, X, Rest).

% A partial list counts as one element.
flattened([], []).
flattened([X|Xs], [F|Fs]) :- flatten(X, F), flattened(Xs, Fs).
flatten(X, [X]) :- \+ is_list(X).
flatten(Xs, Flat) :- is_list(Xs), flattened(Xs, Lists), append(Lists, Flat).

% The list may be either argument.
max_member(A, B) :- list_and_member(A, B, Xs, X), sort(Xs, Sorted), last(Sorted, X).
min_member(A, B) :- list_and_member(A, B, Xs, X), sort(Xs, [X|_]).
list_and_member(A, B, A, B) :- nonvar(A), is_list(A).
list_and_member(A, B, B, A) :- \+ (nonvar(A), is_list(A)).

% The test for membership binds nothing.
'$is_in'(Xs, X) :- \+ \+ member(X, Xs).
intersection(Xs, Ys, Both) :- include('$is_in'(Ys), Xs, Both).
subtract(Xs, Ys, Left) :- exclude('$is_in'(Ys), Xs, Left).
union(Xs, Ys, All) :- subtract(Xs, Ys, Only), append(Only, Ys, All).
subset(Xs, Ys) :- subtract(Xs, Ys, []).

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
numbervars(Term, Copy) :- numbervars(Term, 0, Copy).
varnumbers(Term, Copy) :- '$unnumbered'(Term, Copy, [], _).
'$unnumbered'(X, X, Seen, Seen) :- \+ compound(X).
'$unnumbered'(X, V, Seen, Next) :- compound(X), X = '$Var'(N), '$variable'(N, V, Seen, Next).
'$unnumbered'(X, Y, Seen, Next) :-
  compound(X), X \= '$Var'(_), X =.. [F|Xs], foldl('$unnumbered', Xs, Ys, Seen, Next), Y =.. [F|Ys].
'$variable'(N, V, [], [N-V]).
'$variable'(N, V, [N-V|Seen], [N-V|Seen]).
'$variable'(N, V, [K-W|Seen], [K-W|Next]) :- N \= K, '$variable'(N, V, Seen, Next).

% These ask ProbLog not to keep a table, which changes no probability.
call_nc(G) :- call(G).
call_nc(G, A) :- call(G, A).
call_nc(G, A, B) :- call(G, A, B).
call_nc(G, A, B, C) :- call(G, A, B, C).
call_nc(G, A, B, C, D) :- call(G, A, B, C, D).
call_nc(G, A, B, C, D, E) :- call(G, A, B, C, D, E).
call_nc(G, A, B, C, D, E, F) :- call(G, A, B, C, D, E, F).
call_nc(G, A, B, C, D, E, F, H) :- call(G, A, B, C, D, E, F, H).
call_nc(G, A, B, C, D, E, F, H, I) :- call(G, A, B, C, D, E, F, H, I).
nocache(_, _).

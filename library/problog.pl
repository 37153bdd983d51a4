% What ProbLog adds to library(lists).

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

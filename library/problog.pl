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

% library(random).

%! random(X): X is a random float between 0 and 1.
random(X) :- X is random_float.

%! random(Low, High, X): X is random, from Low up to but not including High.
random(Low, High, X) :-
  ( integer(Low), integer(High) -> X is Low + random(High - Low)
  ; must_be(number, Low), must_be(number, High), X is Low + (High - Low) * random_float ).

%! random_between(Low, High, X): X is a random integer from Low to High.
random_between(Low, High, X) :-
  must_be(integer, Low), must_be(integer, High), Low =< High, X is Low + random(High - Low + 1).

%! random_member(Element, List): Element is drawn at random from List.
random_member(X, Xs) :- need_list(Xs), length(Xs, N), N > 0, I is random(N), nth0(I, Xs, X).

%! random_select(Element, List, Rest): Rest is List without a random Element.
random_select(X, Xs, Rest) :-
  ( is_list(Rest), \+ is_list(Xs) -> length([X|Rest], N) ; need_list(Xs), length(Xs, N) ),
  N > 0, I is random(N), nth0(I, Xs, X, Rest).

%! random_permutation(List, Shuffled): Shuffled has the elements of List in random order.
random_permutation(Xs, Ys) :-
  ( is_list(Ys), \+ is_list(Xs) -> shuffled(Ys, Xs) ; need_list(Xs), shuffled(Xs, Ys) ).

shuffled(Xs, Ys) :- random_keys(Xs, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Ys).

random_keys([], []).
random_keys([X|Xs], [K-X|Pairs]) :- K is random_float, random_keys(Xs, Pairs).

%! randseq(Count, Max, List): List has Count distinct integers from 1 to Max, shuffled.
randseq(Count, Max, Xs) :- randset(Count, Max, Set), shuffled(Set, Xs).

%! randset(Count, Max, Set): Set has Count random integers from 1 to Max, sorted.
randset(Count, Max, Set) :-
  must_be(nonneg, Count), Count =< Max,
  First is Max - Count + 1, random_sample(First, Max, t, Drawn), assoc_to_keys(Drawn, Set).

% Floyd's sampling: one draw for each element, however large Max is.
random_sample(N, Max, So, Drawn) :-
  ( N > Max -> Drawn = So
  ; X is random(N) + 1,
    ( get_assoc(X, So, _) -> New = N ; New = X ),
    put_assoc(New, So, true, Next), M is N + 1, random_sample(M, Max, Next, Drawn) ).

%! maybe: Succeeds half of the time.
maybe :- random(2) =:= 0.

%! maybe(Probability): Succeeds with that Probability.
maybe(P) :- must_be(between(0.0, 1.0), P), random_float < P.

%! maybe(K, N): Succeeds K times out of N.
maybe(K, N) :- must_be(nonneg, K), must_be(nonneg, N), random(N) < K.

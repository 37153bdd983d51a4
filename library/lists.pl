% library(lists), and predsort/3.

%! member(Element, List): Element is in List.
member(X, [Y|Ys]) :- member_from(Ys, Y, X).

% Looking one element ahead leaves no choice point at the last.
member_from(_, X, X).
member_from([Y|Ys], _, X) :- member_from(Ys, Y, X).

%! memberchk(Element, List): Element unifies with one in List; the first is taken.
memberchk(X, [Y|Ys]) :- !, ( X = Y -> true ; memberchk(X, Ys) ).
memberchk(_, End) :- End \== [], throw(error(type_error(list, End), _)).

%! append(Front, Back, Whole): Whole is Front followed by Back.
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

%! append(Lists, Whole): Whole is all of Lists, one after another.
append(Lists, Whole) :- need_list(Lists), append_all(Lists, Whole).

append_all([], []).
append_all([Xs|Lists], Whole) :- append(Xs, Rest, Whole), append_all(Lists, Rest).

need_list(Xs) :- ( is_list(Xs) -> true ; must_be(list, Xs) ).

%! prefix(Front, Whole): Whole starts with Front.
prefix(Front, Whole) :- append(Front, _, Whole).

%! select(Element, List, Rest): Rest is List with one Element taken out.
select(X, [Y|Ys], Rest) :- select_from(Ys, Y, X, Rest).

select_from(Ys, X, X, Ys).
select_from([Z|Zs], Y, X, [Y|Rest]) :- select_from(Zs, Z, X, Rest).

%! select(Old, List, New, Result): Result is List with one Old replaced by New.
select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

%! selectchk(Element, List, Rest): Rest is List without its first Element.
selectchk(X, Xs, Rest) :- select(X, Xs, Others), !, Rest = Others.

%! selectchk(Old, List, New, Result): Result is List with its first Old replaced by New.
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

%! nextto(X, Y, List): Y comes straight after X in List.
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

%! delete(List, Element, Rest): Rest is List without all that unifies with Element.
delete([], _, []).
delete([X|Xs], Y, Rest) :- ( X \= Y -> Rest = [X|Zs] ; Rest = Zs ), delete(Xs, Y, Zs).

%! nth0(Index, List, Element): Element is at Index in List, counting from 0.
nth0(N, Xs, X) :- nth_from(0, N, Xs, X).

%! nth1(Index, List, Element): Element is at Index in List, counting from 1.
nth1(N, Xs, X) :- nth_from(1, N, Xs, X).

nth_from(First, N, Xs, X) :-
  ( integer(N) -> Skip is N - First, Skip >= 0, nth_after(Skip, Xs, X)
  ; var(N) -> Xs = [Y|Ys], nth_each(Ys, Y, X, First, N)
  ; must_be(integer, N) ).

nth_after(Skip, [Y|Ys], X) :- ( Skip =:= 0 -> X = Y ; Left is Skip - 1, nth_after(Left, Ys, X) ).

nth_each(_, X, X, N, N).
nth_each([Y|Ys], _, X, I, N) :- J is I + 1, nth_each(Ys, Y, X, J, N).

%! nth0(Index, List, Element, Rest): As nth0/3, and Rest is List without that Element.
nth0(N, Xs, X, Rest) :-
  ( var(N) -> nth_take_each(Xs, X, Rest, 0, N) ; must_be(nonneg, N), nth_take(N, Xs, X, Rest) ).

%! nth1(Index, List, Element, Rest): As nth1/3, and Rest is List without that Element.
nth1(N, Xs, X, Rest) :-
  ( var(N) -> nth_take_each(Xs, X, Rest, 1, N)
  ; must_be(positive_integer, N), Skip is N - 1, nth_take(Skip, Xs, X, Rest) ).

nth_take(Skip, [Y|Ys], X, Rest) :-
  ( Skip =:= 0 -> X = Y, Rest = Ys ; Rest = [Y|Zs], Left is Skip - 1, nth_take(Left, Ys, X, Zs) ).

nth_take_each([X|Xs], X, Xs, N, N).
nth_take_each([Y|Ys], X, [Y|Rest], I, N) :- J is I + 1, nth_take_each(Ys, X, Rest, J, N).

%! last(List, Last): Last is the last element of List.
last([X|Xs], Last) :- last_from(Xs, X, Last).

last_from([], Last, Last).
last_from([X|Xs], _, Last) :- last_from(Xs, X, Last).

%! same_length(List1, List2): The two lists have the same length.
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

%! proper_length(List, Length): List is a complete list of Length elements.
proper_length(Xs, N) :- is_list(Xs), length(Xs, Length), N = Length.

%! reverse(List, Reversed): Reversed has the elements of List in the opposite order.
reverse(Xs, Ys) :- reverse_within(Xs, Ys, [], Ys).

% The second argument shrinks with the first, so that either list bounds the search.
reverse_within([], [], Ys, Ys).
reverse_within([X|Xs], [_|Bound], Done, Ys) :- reverse_within(Xs, Bound, [X|Done], Ys).

%! permutation(List, Permuted): Permuted has the elements of List in some order.
permutation(Xs, Ys) :- permutable(Xs, Ys), permuted(Xs, Ys).

permutable(Xs, Ys) :-
  must_be(list_or_partial_list, Xs),
  must_be(list_or_partial_list, Ys),
  ( is_list(Ys) -> same_length(Ys, Xs) ; same_length(Xs, Ys) ).

permuted([], []).
permuted([X|Xs], [Y|Ys]) :- select_from(Xs, X, Y, Rest), permuted(Rest, Ys).

%! subseq(List, Chosen, Rest): Chosen and Rest share out List, keeping its order.
subseq([], [], []).
subseq([X|Xs], [X|Ys], Rest) :- subseq(Xs, Ys, Rest).
subseq([X|Xs], Ys, [X|Rest]) :- subseq(Xs, Ys, Rest).

%! flatten(Nested, Flat): Flat has the elements of Nested and of the lists in it.
flatten(Nested, Flat) :- flatten_onto(Nested, Xs, []), Flat = Xs.

flatten_onto(X, Flat, End) :-
  ( var(X) -> Flat = [X|End]
  ; X = [Y|Ys] -> flatten_onto(Y, Flat, Rest), flatten_onto(Ys, Rest, End)
  ; X == [] -> Flat = End
  ; Flat = [X|End] ).

%! clumped(List, Pairs): Pairs has Element-Count for each run of equal elements.
clumped([], []).
clumped([X|Xs], [X-N|Pairs]) :- clump(Xs, X, 1, N, Rest), clumped(Rest, Pairs).

clump(Xs, X, Seen, N, Rest) :-
  ( Xs = [Y|Ys], X == Y -> More is Seen + 1, clump(Ys, X, More, N, Rest) ; N = Seen, Rest = Xs ).

%! sum_list(Numbers, Sum): Sum is the sum of Numbers.
sum_list(Xs, Sum) :- sum_from(Xs, 0, Sum).

%! sumlist(Numbers, Sum): An older name for sum_list/2.
sumlist(Xs, Sum) :- sum_from(Xs, 0, Sum).

sum_from([], Sum, Sum).
sum_from([X|Xs], So, Sum) :- Next is So + X, sum_from(Xs, Next, Sum).

%! max_list(Numbers, Max): Max is the largest of Numbers.
max_list([X|Xs], Max) :- max_from(Xs, X, Max).

max_from([], Max, Max).
max_from([X|Xs], So, Max) :- Next is max(So, X), max_from(Xs, Next, Max).

%! min_list(Numbers, Min): Min is the smallest of Numbers.
min_list([X|Xs], Min) :- min_from(Xs, X, Min).

min_from([], Min, Min).
min_from([X|Xs], So, Min) :- Next is min(So, X), min_from(Xs, Next, Min).

%! max_member(Max, List): Max is the last of List in the standard order.
max_member(Max, Xs) :- max_member(@=<, Max, Xs).

%! max_member(AtMost, Max, List): Max is the largest of List, compared by AtMost.
max_member(AtMost, Max, [X|Xs]) :- max_by(Xs, AtMost, X, Max).

max_by([], _, Max, Max).
max_by([X|Xs], AtMost, So, Max) :-
  ( call(AtMost, X, So) -> max_by(Xs, AtMost, So, Max) ; max_by(Xs, AtMost, X, Max) ).

%! min_member(Min, List): Min is the first of List in the standard order.
min_member(Min, Xs) :- min_member(@=<, Min, Xs).

%! min_member(AtMost, Min, List): Min is the smallest of List, compared by AtMost.
min_member(AtMost, Min, [X|Xs]) :- min_by(Xs, AtMost, X, Min).

min_by([], _, Min, Min).
min_by([X|Xs], AtMost, So, Min) :-
  ( call(AtMost, So, X) -> min_by(Xs, AtMost, So, Min) ; min_by(Xs, AtMost, X, Min) ).

%! numlist(Low, High, List): List has the integers from Low to High.
numlist(Low, High, Xs) :-
  ( integer(Low), integer(High) -> Low =< High, numbers_from(Low, High, Xs)
  ; must_be(integer, Low), must_be(integer, High) ).

numbers_from(N, High, [N|Ns]) :- ( N =:= High -> Ns = [] ; M is N + 1, numbers_from(M, High, Ns) ).

%! is_set(List): List is a complete list without duplicates.
is_set(Xs) :- is_list(Xs), sort(Xs, Set), same_length(Xs, Set).

%! list_to_set(List, Set): Set is List with only the first of each duplicate.
list_to_set(Xs, Set) :-
  need_list(Xs),
  with_places(Xs, 0, Placed),
  sort(1, @<, Placed, Firsts),
  sort(2, @<, Firsts, InOrder),
  pairs_keys(InOrder, Set).

with_places([], _, []).
with_places([X|Xs], I, [X-I|Placed]) :- J is I + 1, with_places(Xs, J, Placed).

%! intersection(List1, List2, Both): Both has the elements of List1 that are in List2.
intersection([], _, []).
intersection([X|Xs], Ys, Both) :-
  ( memberchk(X, Ys) -> Both = [X|Zs] ; Both = Zs ), intersection(Xs, Ys, Zs).

%! subtract(List, Unwanted, Rest): Rest has the elements of List not in Unwanted.
subtract(Xs, Ys, Rest) :- subtract_onto(Xs, Ys, [], Rest).

%! union(List1, List2, All): All is what only List1 has, followed by List2.
union(Xs, Ys, All) :- subtract_onto(Xs, Ys, Ys, All).

subtract_onto([], _, End, End).
subtract_onto([X|Xs], Ys, End, Rest) :-
  ( memberchk(X, Ys) -> Rest = Zs ; Rest = [X|Zs] ), subtract_onto(Xs, Ys, End, Zs).

%! subset(Part, List): Every element of Part is in List.
subset(Xs, Ys) :- need_list(Xs), subtract_onto(Xs, Ys, [], []).

%! predsort(Compare, List, Sorted): Sorts by call(Compare, Order, A, B), dropping equals.
predsort(Compare, Xs, Sorted) :-
  length(Xs, N), sort_front(N, Compare, Xs, _, Ys), !, Sorted = Ys.

sort_front(N, Compare, Xs, Rest, Sorted) :-
  ( N > 1 ->
    Half is N // 2, Others is N - Half,
    sort_front(Half, Compare, Xs, Middle, As),
    sort_front(Others, Compare, Middle, Rest, Bs),
    merge_by(As, Bs, Compare, Sorted)
  ; N =:= 1 -> Xs = [X|Rest], Sorted = [X]
  ; Rest = Xs, Sorted = [] ).

merge_by([], Bs, _, Bs) :- !.
merge_by(As, [], _, As) :- !.
merge_by([A|As], [B|Bs], Compare, Merged) :-
  call(Compare, Order, A, B), !, merge_step(Order, A, As, B, Bs, Compare, Merged).

merge_step(<, A, As, B, Bs, Compare, [A|Merged]) :- merge_by(As, [B|Bs], Compare, Merged).
merge_step(=, A, As, _, Bs, Compare, Merged) :- merge_by([A|As], Bs, Compare, Merged).
merge_step(>, A, As, B, Bs, Compare, [B|Merged]) :- merge_by([A|As], Bs, Compare, Merged).

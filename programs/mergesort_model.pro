% A model solution for mergesort.pro. It says what each predicate should give, and leaves the work to msort/2.

merge_sort(List, Sorted) :- msort(List, Sorted).

halve([], [], []).
halve([X|Xs], [X|Left], Right) :- halve(Xs, Right, Left).

join(Xs, Ys, Zs) :- append(Xs, Ys, All), msort(All, Zs).

% ?- merge_sort([3, 1, 2, 1], S).  => S = [1, 1, 2, 3]

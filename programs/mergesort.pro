% Merge sort with two bugs, which demo(debugging). finds.

merge_sort([], []).
merge_sort([X], [X]).
merge_sort([A, B|Rest], Sorted) :-
    halve([A, B|Rest], Left, Right),
    merge_sort(Left, SortedLeft),
    merge_sort(Right, SortedRight),
    join(SortedLeft, SortedRight, Sorted).

halve([], [], []).
halve([X|Xs], [X|Left], Right) :- halve(Xs, Right, Left).

join([], Ys, Ys).
join([X|Xs], [], [X|Xs]).
join([X|Xs], [Y|Ys], [X|Zs]) :- X < Y, join(Xs, [Y|Ys], Zs).
join([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, join(Xs, Ys, Zs).

% ?- merge_sort([1, 2], S).     => S = [1, 2]
% ?- merge_sort([3, 1, 2], S).  => S = [1]
% ?- merge_sort([2, 2], S).     => false

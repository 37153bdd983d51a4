% library(ordsets): sets as sorted lists without duplicates.

%! is_ordset(Term): Term is a sorted list without duplicates.
is_ordset(Xs) :- is_list(Xs), sort(Xs, Set), Xs == Set.

%! list_to_ord_set(List, Set): Set is the ordered set of the elements of List.
list_to_ord_set(Xs, Set) :- sort(Xs, Set).

%! ord_empty(Set): Set is the empty ordered set.
ord_empty([]).

%! ord_seteq(Set1, Set2): The two ordered sets are equal.
ord_seteq(Xs, Ys) :- Xs == Ys.

%! ord_memberchk(Element, Set): Element is in the ordered Set.
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

%! ord_add_element(Set, Element, Result): Result is the ordered Set with Element.
ord_add_element(Set, X, Result) :- ord_union(Set, [X], Result).

%! ord_del_element(Set, Element, Result): Result is the ordered Set without Element.
ord_del_element(Set, X, Result) :- ord_subtract(Set, [X], Result).

%! ord_selectchk(Element, Set, Rest): Element is in the ordered Set, beside Rest.
ord_selectchk(X, Set, Rest) :-
  ( is_list(Set) -> ord_memberchk(X, Set), ord_subtract(Set, [X], Rest)
  ; \+ ord_memberchk(X, Rest), ord_union(Rest, [X], Set) ).

%! ord_subset(Part, Set): Every element of the ordered set Part is in Set.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :- ( X == Y -> ord_subset(Xs, Ys) ; X @> Y, ord_subset([X|Xs], Ys) ).

%! ord_intersect(Set1, Set2): The two ordered sets have an element in common.
ord_intersect([X|Xs], [Y|Ys]) :-
  ( X == Y -> true ; X @< Y -> ord_intersect(Xs, [Y|Ys]) ; ord_intersect([X|Xs], Ys) ).

%! ord_intersect(Set1, Set2, Both): An older name for ord_intersection/3.
ord_intersect(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).

%! ord_disjoint(Set1, Set2): The two ordered sets have no element in common.
ord_disjoint(Xs, Ys) :- \+ ord_intersect(Xs, Ys).

%! ord_intersection(Sets, Common): Common has what is in all the ordered Sets.
ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- ord_common(Sets, Set, Common).

ord_common([], Common, Common).
ord_common([Set|Sets], So, Common) :-
  ord_intersection(So, Set, Next), ord_common(Sets, Next, Common).

%! ord_intersection(Set1, Set2, Both): Both has what is in both ordered sets.
ord_intersection([], _, []).
ord_intersection([X|Xs], Set, Both) :-
  ( Set = [Y|Ys] ->
    ( X == Y -> Both = [X|Zs], ord_intersection(Xs, Ys, Zs)
    ; X @< Y -> ord_intersection(Xs, Set, Both)
    ; ord_intersection([X|Xs], Ys, Both) )
  ; Set = [], Both = [] ).

%! ord_intersection(Set1, Set2, Both, Rest): As ord_intersection/3; Rest is left of Set2.
ord_intersection(Xs, Ys, Both, Rest) :- ord_intersection(Xs, Ys, Both), ord_subtract(Ys, Xs, Rest).

%! ord_subtract(Set, Unwanted, Rest): Rest is the ordered Set without the set Unwanted.
ord_subtract([], _, []).
ord_subtract([X|Xs], Set, Rest) :-
  ( Set = [Y|Ys] ->
    ( X == Y -> ord_subtract(Xs, Ys, Rest)
    ; X @< Y -> Rest = [X|Zs], ord_subtract(Xs, Set, Zs)
    ; ord_subtract([X|Xs], Ys, Rest) )
  ; Set = [], Rest = [X|Xs] ).

%! ord_union(Sets, All): All has what is in any of the ordered Sets.
ord_union(Sets, All) :- append(Sets, Xs), sort(Xs, All).

%! ord_union(Set1, Set2, All): All has what is in either ordered set.
ord_union([], Set, Set).
ord_union([X|Xs], Set, All) :-
  ( Set = [Y|Ys] ->
    ( X == Y -> All = [X|Zs], ord_union(Xs, Ys, Zs)
    ; X @< Y -> All = [X|Zs], ord_union(Xs, Set, Zs)
    ; All = [Y|Zs], ord_union(Ys, [X|Xs], Zs) )
  ; Set = [], All = [X|Xs] ).

%! ord_union(Set1, Set2, All, New): As ord_union/3, and New is what only Set2 has.
ord_union(Xs, Ys, All, New) :- ord_union(Xs, Ys, All), ord_subtract(Ys, Xs, New).

%! ord_symdiff(Set1, Set2, Difference): Difference has what is in just one of the sets.
ord_symdiff(Xs, Ys, Difference) :-
  ord_subtract(Xs, Ys, As), ord_subtract(Ys, Xs, Bs), ord_union(As, Bs, Difference).

% Collecting, aggregating and limiting the solutions of a goal.

%! findall(Template, Goal, List, Tail): As findall/3, and List ends in Tail.
findall(Template, Goal, List, Tail) :- findall(Template, Goal, Xs), append(Xs, Tail, List).

%! Variable ^ Goal: Calls Goal; bagof/3 and setof/3 do not group by Variable.
_ ^ Goal :- call(Goal).

%! bagof(Template, Goal, Bag): Bag has the solutions for one value of the free variables.
bagof(Template, Quantified, Bag) :-
  unquantified(Quantified, Goal, Template, Hidden),
  term_variables(Hidden, Bound),
  term_variables(Bound-Goal, All),
  append(Bound, Free, All),
  ( Free == [] -> findall(Template, Goal, Xs), Xs \== [], Bag = Xs
  ; findall(Free-Template, Goal, Pairs),
    share_variables(Pairs, _),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Free-Bag, Groups) ).

unquantified(Quantified, Goal, So, Hidden) :-
  ( nonvar(Quantified), Quantified = X^Inner -> unquantified(Inner, Goal, X-So, Hidden)
  ; Goal = Quantified, Hidden = So ).

% Keys that are variants become identical, so that sorting brings them together.
share_variables([], _).
share_variables([Key-_|Pairs], Shared) :-
  term_variables(Key, Vs), append(Vs, _, Shared), share_variables(Pairs, Shared).

%! setof(Template, Goal, Set): As bagof/3, sorted and without duplicates.
setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

%! aggregate_all(What, Goal, Result): The count, sum(X), max(X), min(X), bag(X) or set(X).
aggregate_all(What, Goal, Result) :-
  ( What == count -> '$sum'(1, Goal, Result)
  ; nonvar(What), What = sum(X) -> '$sum'(X, Goal, Result)
  ; aggregate_template(What, Template),
    unquantified(Goal, Plain, [], _),
    findall(Template, Plain, Xs),
    aggregated(What, Xs, Result) ).

%! aggregate(What, Goal, Result): As aggregate_all/3, grouped as by bagof/3.
aggregate(What, Goal, Result) :-
  aggregate_template(What, Template), bagof(Template, Goal, Xs), aggregated(What, Xs, Result).

%! aggregate_all(What, Key, Goal, Result): As aggregate_all/3, once for each distinct Key.
aggregate_all(What, Key, Goal, Result) :-
  aggregate_template(What, Template),
  unquantified(Goal, Plain, [], _),
  findall(Key-Template, Plain, Pairs),
  sort(Pairs, Set), pairs_values(Set, Xs), aggregated(What, Xs, Result).

%! aggregate(What, Key, Goal, Result): As aggregate/3, once for each distinct Key.
aggregate(What, Key, Goal, Result) :-
  aggregate_template(What, Template),
  setof(Key-Template, Goal, Set), pairs_values(Set, Xs), aggregated(What, Xs, Result).

% Template is what must be kept of each solution.
aggregate_template(What, Template) :-
  ( var(What) -> instantiation_error(What)
  ; aggregate_operand(What, X) -> Template = X
  ; compound(What) -> What =.. [_|Parts], maplist('$aggregate_template', Parts, Template)
  ; domain_error(aggregate_template, What) ).

'$aggregate_template'(What, Template) :- aggregate_template(What, Template).

aggregate_operand(count, 1).
aggregate_operand(sum(X), X).
aggregate_operand(max(X), X).
aggregate_operand(min(X), X).
aggregate_operand(max(X, Witness), X-Witness).
aggregate_operand(min(X, Witness), X-Witness).
aggregate_operand(bag(X), X).
aggregate_operand(set(X), X).

aggregated(count, Xs, N) :- !, length(Xs, N).
aggregated(sum(_), Xs, Sum) :- !, sum_list(Xs, Sum).
aggregated(max(_), Xs, Max) :- !, max_list(Xs, X), Max is X.
aggregated(min(_), Xs, Min) :- !, min_list(Xs, X), Min is X.
aggregated(max(_, _), Xs, Max) :- !, max_member('$key_at_most', X-W, Xs), Max = max(X, W).
aggregated(min(_, _), Xs, Min) :- !, min_member('$key_at_most', X-W, Xs), Min = min(X, W).
aggregated(bag(_), Xs, Bag) :- !, Bag = Xs.
aggregated(set(_), Xs, Set) :- !, sort(Xs, Set).
aggregated(What, Rows, Result) :-
  What =.. [Name|Parts], aggregated_columns(Parts, Rows, Values), Result =.. [Name|Values].

'$key_at_most'(X-_, Y-_) :- X =< Y.

aggregated_columns([], _, []).
aggregated_columns([What|Parts], Rows, [Value|Values]) :-
  first_column(Rows, Xs, Rest),
  aggregated(What, Xs, Value),
  aggregated_columns(Parts, Rest, Values).

first_column([], [], []).
first_column([[X|Row]|Rows], [X|Xs], [Row|Rest]) :- first_column(Rows, Xs, Rest).

%! foreach(Generator, Goal): Goal holds for all solutions of Generator, keeping bindings.
foreach(Generator, Goal) :-
  term_variables(Generator, Own),
  term_variables(Own-Goal, All),
  append(Own, Shared, All),
  findall(Shared-Goal, Generator, Goals),
  call_sharing(Goals, Shared).

call_sharing([], _).
call_sharing([Shared-Goal|Goals], Shared) :- call(Goal), call_sharing(Goals, Shared).

%! call_nth(Goal, N): The Nth solution of Goal, counting from 1.
call_nth(Goal, N) :-
  ( var(N) -> counting(Goal, N) ; must_be(nonneg, N), N > 0, counting(Goal, I), I =:= N, ! ).

counting(Goal, N) :-
  gensym('$count', Key), nb_setval(Key, 0),
  call(Goal),
  nb_getval(Key, Before), Count is Before + 1, nb_setval(Key, Count), N = Count.

%! limit(Count, Goal): The first Count solutions of Goal.
limit(Count, Goal) :-
  ( Count == infinite -> call(Goal) ; Count > 0, counting(Goal, N), ( N >= Count -> ! ; true ) ).

%! offset(Count, Goal): The solutions of Goal after the first Count.
offset(Count, Goal) :- counting(Goal, N), N > Count.

%! distinct(Goal): The solutions of Goal, without repeats.
distinct(Goal) :- distinct(Goal, Goal).

%! distinct(Witness, Goal): The first solution of Goal for each value of Witness.
distinct(Witness, Goal) :-
  gensym('$distinct', Call),
  call(Goal),
  copy_term(Witness, Copy), numbervars(Copy, 0, _),
  format(atom(Key), '~a ~k', [Call, Copy]),
  flag(Key, 0, 1).

%! order_by(Orders, Goal): The solutions of Goal, sorted by a list of asc(X) and desc(X).
order_by(Orders, Goal) :-
  need_list(Orders),
  order_keys(Orders, Directions, Keys),
  term_variables(Goal, Vs),
  Row =.. [row, Vs|Keys],
  findall(Row, Goal, Rows),
  order_rows(Directions, 2, Rows, Sorted),
  member(Row, Sorted).

order_keys([], [], []).
order_keys([Order|Orders], [Direction|Directions], [Key|Keys]) :-
  ( var(Order) -> instantiation_error(Order)
  ; Order = asc(Key) -> Direction = (@=<)
  ; Order = desc(Key) -> Direction = (@>=)
  ; domain_error(order_specifier, Order) ),
  order_keys(Orders, Directions, Keys).

% The sort is stable, so the first key goes last.
order_rows([], _, Rows, Rows).
order_rows([Direction|Directions], I, Rows, Sorted) :-
  J is I + 1, order_rows(Directions, J, Rows, Partly), sort(I, Direction, Partly, Sorted).

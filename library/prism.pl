% PRISM's built-ins, over the primitives of src/prism/builtins.ts. Only a PRISM program sees them.

%! values(Switch, Outcomes): Declares a switch, or all that match a pattern. 1-6 is a range of outcomes.
%! values(Switch, Outcomes, Probabilities): The same, with probabilities in place of uniform ones.
%! msw(Switch, Outcome): A fresh trial of Switch. A plain call draws one outcome, and prob tries each.

% Sampling

%! sample(Goal): Runs Goal once, drawing each msw at random. It fails if that run does.
sample(G) :- call(G), !.

%! sample(Goal, N): N samples of Goal, as its solutions. A run that fails is made again.
sample(G, N) :-
  '$here'(Here), must_be(nonneg, N), between(1, N, _), '$patience'(Most),
  ( between(1, Most, _), call(G) -> true ; '$never'(Here, G, Most) ).

'$patience'(100000).

%! get_samples(N, Goal, Goals): Goals has N samples of Goal. It fails if a run does.
get_samples(N, G, Gs) :-
  must_be(nonneg, N), findall(G, (between(1, N, _), sample(G)), Found), length(Found, N), Gs = Found.

%! get_samples_c(N, Goal, Goals): Goals has the samples of those among N runs that succeed.
get_samples_c(N, G, Gs) :- get_samples_c(N, G, true, Gs).

%! get_samples_c(N, Goal, Test, Goals): The same, for those that pass Test. N may be [MostRuns, Wanted], with inf for no limit.
get_samples_c(N, G, Test, Gs) :-
  get_samples_c(N, G, Test, Gs, [Kept, Lost]),
  format('sampling -- #success = ~w~nsampling -- #failure = ~w~n', [Kept, Lost]).

%! get_samples_c(N, Goal, Test, Goals, Counts): The same, silently. Counts is [Successes, Failures].
get_samples_c(N, G, Test, Gs, Counts) :-
  '$here'(Here), ( nonvar(N), N = [Runs, Wanted] -> true ; Runs = N, Wanted = N ),
  ( Runs == inf -> true ; must_be(nonneg, Runs) ), must_be(nonneg, Wanted),
  '$samples'(Here, Runs, Wanted, G-Test, 0, 0, 0, Found, Made), Gs = Found, Counts = Made.

'$samples'(Here, Runs, Wanted, G-Test, Kept, Lost, InARow, Gs, Counts) :-
  ( ( Kept >= Wanted ; Runs \== inf, Kept + Lost >= Runs ) -> Gs = [], Counts = [Kept, Lost]
  ; Runs == inf, '$patience'(InARow) ->
      ( Test == true -> Goal = G ; Goal = (G, Test) ), '$never'(Here, Goal, InARow)
  ; findall(G, (sample(G), once(Test)), [One]) ->
      Gs = [One|Rest], More is Kept + 1, '$samples'(Here, Runs, Wanted, G-Test, More, Lost, 0, Rest, Counts)
  ; More is Lost + 1, Row is InARow + 1, '$samples'(Here, Runs, Wanted, G-Test, Kept, More, Row, Gs, Counts) ).

%! random_set_seed(Seed): Makes the samples that follow repeatable.
random_set_seed(Seed) :- set_random(seed(Seed)).

%! random_select(List, Item): Item is drawn from List, uniformly.
random_select(Xs, X) :- '$draw'(Xs, uniform, X).

%! random_select(List, Probabilities, Item): Item is drawn from List, with these Probabilities.
random_select(Xs, Ps, X) :- '$draw'(Xs, Ps, X).

%! random_uniform(X): X is a random float from 0 up to 1.
random_uniform(X) :- X is random_float.

%! random_int(Limit, N): N is a random integer from 0 up to but not including Limit.
random_int(Limit, N) :- N is random(Limit).

% Probabilities and explanations

'$scale'(Scale) :- ( get_prism_flag(log_scale, on) -> Scale = log ; Scale = plain ).

%! prob(Goal): Prints the probability of Goal.
prob(G) :- ( '$scale'(log) -> log_prob(G) ; prob(G, P), format('Probability of ~w is: ~15f~n', [G, P]) ).

%! prob(Goal, P): P is the sum over the explanations of Goal. It fails if there is none.
prob(G, P) :- '$scale'(Scale), '$prob'(G, Scale, P).

%! log_prob(Goal): Prints the natural logarithm of the probability of Goal.
log_prob(G) :- log_prob(G, L), format('Log-probability of ~w is: ~15f~n', [G, L]).

%! log_prob(Goal, L): L is the natural logarithm of the probability of Goal. It does not underflow.
log_prob(G, L) :- '$prob'(G, log, L).

%! probf(Goal): Prints the explanation graph of Goal.
probf(G) :- probf(G, Graph), nl, print_graph(Graph).

%! probf(Goal, Graph): Graph is a list of node(Subgoal, Paths), and a path is path(Subgoals, Switches).
probf(G, Graph) :- '$probf'(G, plain, Graph).

%! print_graph(Graph): Prints what probf/2 or viterbif/3 gave.
print_graph(Graph) :- print_graph(Graph, []).

%! print_graph(Graph, Options): The same, with other signs: lr(Sign), and(Sign) and or(Sign).
print_graph(Graph, Options) :-
  must_be(list, Graph), append(Options, [lr(<=>), and(&), or(v)], All),
  '$sign'(lr(Lr), All, Lr, Iff), '$sign'(and(A), All, A, And), '$sign'(or(O), All, O, Or),
  forall(member(node(G, Paths), Graph), '$print_node'(G, Paths, Iff, And, Or)).

'$sign'(Option, Options, Given, Sign) :-
  memberchk(Option, Options), ( is_list(Given) -> atom_codes(Sign, Given) ; Sign = Given ).

'$print_node'(G, Paths, Iff, And, Or) :-
  write(G), nl, atom_length(Iff, Width), Column is Width + 3,
  forall(( Paths \= [path([], [])], nth1(N, Paths, path(Gs, Switches)) ),
    ( ( N =:= 1 -> Sign = Iff ; Sign = Or ), format('~t~w~*| ', [Sign, Column]),
      append(Gs, Switches, Parts), ( Parts = [First|Rest] -> true ; First = true, Rest = [] ),
      write(First), forall(member(Part, Rest), format(' ~w ~w', [And, Part])), nl )).

'$best'(G, Instance, P, Graph) :- '$scale'(Scale), '$viterbi'(G, Scale, [Instance, P, Graph]).

'$print_best'(P) :-
  ( '$scale'(log) -> Name = 'log(Viterbi_P)' ; Name = 'Viterbi_P' ), format('~w = ~15f~n', [Name, P]).

%! viterbi(Goal): Prints the probability of the most probable explanation of Goal.
viterbi(G) :- viterbi(G, P), '$print_best'(P).

%! viterbi(Goal, P): P is the probability of the most probable explanation of Goal.
viterbi(G, P) :- '$best'(G, _, P, _).

%! viterbif(Goal): Prints the most probable explanation of Goal, and its probability.
viterbif(G) :- viterbif(G, P, Graph), nl, print_graph(Graph, [lr(<=)]), nl, '$print_best'(P).

%! viterbif(Goal, P, Graph): Graph is the most probable explanation of Goal, and P its probability.
viterbif(G, P, Graph) :- '$best'(G, _, P, Graph).

%! viterbig(Goal): Binds Goal as its most probable explanation does, and prints that probability.
viterbig(G) :- viterbig(G, P), '$print_best'(P).

%! viterbig(Goal, P): Binds Goal as its most probable explanation does, which has probability P.
viterbig(G, P) :- '$best'(G, G, P, _).

%! viterbig(Goal, P, Graph): The same, and Graph is that explanation.
viterbig(G, P, Graph) :- '$best'(G, G, P, Graph).

%! viterbit(Goal): Prints the most probable explanation of Goal as a tree, and its probability.
viterbit(G) :- viterbit(G, P, Tree), nl, print_tree(Tree), nl, '$print_best'(P).

%! viterbit(Goal, P, Tree): Tree is the most probable explanation of Goal, and P its probability.
viterbit(G, P, Tree) :- viterbif(G, P, Graph), viterbi_tree(Graph, Tree).

%! viterbi_subgoals(Graph, Goals): Goals has the subgoals in what viterbif/3 gave.
viterbi_subgoals(Graph, Goals) :- findall(G, (member(node(_, [path(Gs, _)]), Graph), member(G, Gs)), Goals).

%! viterbi_switches(Graph, Switches): Switches has each msw in what viterbif/3 gave.
viterbi_switches(Graph, Switches) :- findall(S, (member(node(_, [path(_, Ss)]), Graph), member(S, Ss)), Switches).

%! viterbi_tree(Graph, Tree): Tree is what viterbif/3 gave, as nested lists [Goal|Children].
viterbi_tree(Graph, Tree) :-
  reverse(Graph, Upwards), empty_assoc(None), foldl('$add_tree', Upwards, None-_, _-Tree).

'$add_tree'(node(G, [path(Gs, Switches)]), Trees-_, More-Tree) :-
  maplist('$tree_in'(Trees), Gs, Subtrees), append(Subtrees, Switches, Children),
  ( Children == [] -> Tree = G ; Tree = [G|Children] ), put_assoc(G, Trees, Tree, More).

'$tree_in'(Trees, G, Tree) :- get_assoc(G, Trees, Tree).

%! print_tree(Tree): Prints what viterbi_tree/2 gave.
print_tree(Tree) :- '$print_tree'(Tree, 0).

'$print_tree'(Tree, Depth) :-
  ( Tree = [G|Children] -> true ; G = Tree, Children = [] ),
  forall(between(1, Depth, _), write('|  ')), write(G), nl,
  Next is Depth + 1, forall(member(Child, Children), '$print_tree'(Child, Next)).

% Hindsight

%! hindsight(Goal): Prints, for each subgoal, the probability that Goal holds by way of it.
hindsight(G) :- hindsight(G, _).

%! hindsight(Goal, Pattern): The same, for the subgoals that match Pattern.
hindsight(G, Pattern) :- hindsight(G, Pattern, Rows), '$print_rows'('', Rows).

%! hindsight(Goal, Pattern, Rows): Rows has [Subgoal, P] for each of those.
hindsight(G, Pattern, Rows) :- '$scale'(Scale), '$hindsight'(G, Scale, All), '$matching'(Pattern, All, Rows).

%! chindsight(Goal): Prints the probability of each subgoal, given Goal.
chindsight(G) :- chindsight(G, _).

%! chindsight(Goal, Pattern): The same, for the subgoals that match Pattern.
chindsight(G, Pattern) :- chindsight(G, Pattern, Rows), '$print_rows'('conditional ', Rows).

%! chindsight(Goal, Pattern, Rows): Rows has [Subgoal, P] for each of those.
chindsight(G, Pattern, Rows) :- '$scale'(Scale), '$chindsight'(G, Scale, All), '$matching'(Pattern, All, Rows).

%! hindsight_agg(Goal, Pattern): Prints hindsight probabilities by the arguments marked query, summed over those that are variables.
hindsight_agg(G, Pattern) :- '$hindsight'(G, plain, All), '$summed'(Pattern, All, Rows), '$print_rows'('', Rows).

%! chindsight_agg(Goal, Pattern): The same, given Goal.
chindsight_agg(G, Pattern) :-
  '$chindsight'(G, plain, All), '$summed'(Pattern, All, Rows), '$print_rows'('conditional ', Rows).

'$matching'(Pattern, All, Rows) :-
  findall([G, P], (member([G, P], All), subsumes_term(Pattern, G)), Found), msort(Found, Rows).

'$summed'(Pattern, All, Rows) :-
  Pattern =.. [Name|Marks], '$scale'(Scale),
  findall(Key-P, ( member([G, P], All), G =.. [Name|Args], maplist('$marked', Marks, Args, Kept), Key =.. [Name|Kept] ), Pairs),
  keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups),
  findall([Key, P], ( member(Key-Ps, Groups), sum_list(Ps, Sum), ( Scale == log -> P is log(Sum) ; P = Sum ) ), Rows).

'$marked'(Mark, Arg, Kept) :-
  ( var(Mark) -> Kept = (*)
  ; Mark == query -> Kept = Arg
  ; memberchk(Mark, [integer, atom, compound]) -> call(Mark, Arg), Kept = Arg
  ; Mark == length -> is_list(Arg), length(Arg, N), Kept = 'L'-N
  ; subsumes_term(Mark, Arg), Kept = Arg ).

'$print_rows'(Kind, Rows) :-
  format('~whindsight probabilities:~n', [Kind]), forall(member(Row, Rows), format('  ~w: ~15f~n', Row)).

% Switches

% A ground name is that switch. A pattern is each switch that has been used and matches it.
'$switch'(Name) :- ( ground(Name) -> true ; '$switches'(Names), msort(Names, Sorted), member(Name, Sorted) ).

%! set_sw(Switch): Gives Switch the default probabilities.
set_sw(Name) :- '$set_sw'(Name, default).

%! set_sw(Switch, Probabilities): Sets them, from a list, a ratio such as 1:3, uniform or random.
set_sw(Name, Ps) :- '$set_sw'(Name, Ps).

%! set_sw_all(Pattern, Probabilities): Sets every switch in use that matches Pattern.
set_sw_all(Name, Ps) :- forall('$switch'(Name), '$set_sw'(Name, Ps)).

%! get_sw(Switch, Info): Info is [Status, Outcomes, Probabilities], and Status is fixed or unfixed.
get_sw(Name, Info) :- '$switch'(Name), '$get_sw'(Name, Info).

%! get_sw(Switch, Status, Outcomes, Probabilities): The same, as separate arguments.
get_sw(Name, Status, Values, Ps) :- get_sw(Name, [Status, Values, Ps]).

%! get_values(Switch, Outcomes): Outcomes are those that were declared for Switch. It fails if none were.
get_values(Name, Values) :- catch('$get_sw'(Name, [_, Values, _]), error(existence_error(switch, _), _), fail).

%! expand_values(Ranges, Values): Values is the list with each range, such as 1-9@2, written out.
expand_values(Ranges, Values) :- '$expand_values'(Ranges, Values).

%! show_sw: Prints the switches that have been used or set.
show_sw :- show_sw(_).

%! show_sw(Pattern): Prints those that match Pattern.
show_sw(Name) :-
  forall(get_sw(Name, [Status, Values, Ps]),
    ( format('Switch ~w: ~w_p:', [Name, Status]), maplist('$print_outcome', Values, Ps), nl )).

'$print_outcome'(Value, P) :- format(' ~w (p: ~9f)', [Value, P]).

%! fix_sw(Pattern): Keeps the probabilities of the matching switches from being changed.
fix_sw(Name) :- forall('$switch'(Name), '$fix_sw'(Name, true)).

%! fix_sw(Switch, Probabilities): Sets them, and fixes them.
fix_sw(Name, Ps) :- forall('$switch'(Name), ('$fix_sw'(Name, false), '$set_sw'(Name, Ps), '$fix_sw'(Name, true))).

%! unfix_sw(Pattern): Lets the probabilities of the matching switches be changed again.
unfix_sw(Name) :- forall('$switch'(Name), '$fix_sw'(Name, false)).

% Learning

%! learn(Goals): Fits the switches that are not fixed to these observed goals, by EM. count(Goal, N) stands for N of Goal.
learn(Goals) :-
  must_be(list, Goals), findall(Value, '$learn_flag'(Value), Settings), '$learn'(Goals, Settings, Found),
  nb_setval('$learned', Found), memberchk(num_goals=N, Found), memberchk(num_switches=Switches, Found),
  memberchk(num_iterations=Rounds, Found), memberchk(log_likelihood=L, Found),
  ( memberchk(converged=true, Found) -> Note = '' ; Note = ' (max_iterate; not converged)' ),
  format('Statistics on learning:~n  Number of goals: ~d~n  Number of switches: ~d~n', [N, Switches]),
  format('  Number of iterations: ~d~w~n  Final log likelihood: ~9f~n', [Rounds, Note, L]),
  format('Type show_sw to show the probability distributions.~n').

'$learn_flag'(Value) :-
  member(Flag, [learn_mode, init, epsilon, max_iterate, restart, default_sw_d]), get_prism_flag(Flag, Set),
  ( Set == default -> Value = 10000 ; Value = Set ).

%! learn_statistics(Name, Value): Of the last learn: log_likelihood, bic, num_iterations, num_parameters and the like.
learn_statistics(Name, Value) :- catch(nb_getval('$learned', Found), _, fail), member(Name=Value, Found).

% Flags and utilities

%! set_prism_flag(Flag, Value): Sets a flag. log_scale, default_sw and those of learn have an effect, and any other is only kept.
set_prism_flag(Flag, Value) :-
  must_be(atom, Flag),
  ( '$takes'(Flag, Value, Domain, Test), \+ ( nonvar(Value), Test ) -> domain_error(Domain, Value)
  ; set_prolog_flag(Flag, Value) ).

'$takes'(log_scale, X, on_or_off, memberchk(X, [on, off])).
'$takes'(init, X, none_random_or_noisy_u, memberchk(X, [none, random, noisy_u])).
'$takes'(epsilon, X, not_less_than_zero, (number(X), X >= 0)).
'$takes'(default_sw_d, X, not_less_than_zero, (number(X), X >= 0)).
'$takes'(max_iterate, X, positive_integer, (memberchk(X, [default, inf]) ; integer(X), X > 0)).
'$takes'(restart, X, positive_integer, (integer(X), X > 0)).

%! get_prism_flag(Flag, Value): Value is that of the flag.
get_prism_flag(Flag, Value) :-
  ( var(Flag) -> '$flag'(Flag, _) ; true ),
  ( current_prolog_flag(Flag, Set) -> Value = Set ; '$flag'(Flag, Value) ).

'$flag'(log_scale, off).
'$flag'(default_sw, uniform).
'$flag'(data_source, data/1).
'$flag'(epsilon, 0.0001).
'$flag'(max_iterate, default).
'$flag'(restart, 1).
'$flag'(init, random).
'$flag'(default_sw_d, 0.0).
'$flag'(learn_mode, ml).

%! p_table(Predicates): Does nothing, since every predicate that leads to msw is tabled.
p_table(_).

%! p_not_table(Predicates): Does nothing, since tabling changes no probability.
p_not_table(_).

%! maplist(X, Body, Xs): Body holds for each X in Xs. With a list in the place of Body, it is Prolog's.
maplist(X, Body, Xs) :-
  ( callable(Body), Body \== [], Body \= [_|_] -> maplist(X, _, Body, Xs, _) ; '$each'(Body, Xs, X) ).

'$each'([], [], _).
'$each'([A|As], [B|Bs], G) :- call(G, A, B), '$each'(As, Bs, G).

%! maplist(X, Y, Body, Xs, Ys): Body holds for each X in Xs, with the Y at the same place in Ys.
maplist(X, Y, Body, Xs, Ys) :- '$map'(Xs, Ys, X-Y-Body).

'$map'([], [], _).
'$map'([X|Xs], [Y|Ys], Template) :- copy_term(Template, X-Y-Body), call(Body), '$map'(Xs, Ys, Template).

%! countlist(List, Counts): Counts has Term=Count for each different element, the most frequent first.
countlist(Xs, Counts) :-
  findall(Key-X, (member(X, Xs), copy_term(X, Key), numbervars(Key, 0, _)), Pairs),
  keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups),
  findall(X=N, (member(_-[X|Others], Groups), length([X|Others], N)), Found), sort(2, @>=, Found, Counts).

%! countlist(Term, List, Count): Count elements of List are variants of Term.
countlist(X, Xs, N) :- aggregate_all(count, (member(Y, Xs), Y =@= X), N).

%! parse_atom(Atom, Term): Term is what Atom spells.
parse_atom(Atom, Term) :- term_to_atom(Read, Atom), Term = Read.

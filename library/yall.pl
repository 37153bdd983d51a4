% library(yall): lambda expressions.

%! Parameters >> Body: A lambda, copied for each call; {X}/[Y]>>Body shares X.
'>>'(Params, Body) :- lambda_copy(Params, Body, Ps, Goal), lambda_call(Ps, Goal, []).

%! >>(Parameters, Body, A): Calls a lambda with 1 argument.
'>>'(Params, Body, A) :-
  lambda_copy(Params, Body, Ps, Goal),
  ( is_list(Ps), Ps = [_] -> Ps = [A], call(Goal)
  ; lambda_call(Ps, Goal, [A]) ).

%! >>(Parameters, Body, A, B): Calls a lambda with 2 arguments.
'>>'(Params, Body, A, B) :-
  lambda_copy(Params, Body, Ps, Goal),
  ( is_list(Ps), Ps = [_, _] -> Ps = [A, B], call(Goal)
  ; lambda_call(Ps, Goal, [A, B]) ).

%! >>(Parameters, Body, A, B, C): Calls a lambda with 3 arguments.
'>>'(Params, Body, A, B, C) :-
  lambda_copy(Params, Body, Ps, Goal),
  ( is_list(Ps), Ps = [_, _, _] -> Ps = [A, B, C], call(Goal)
  ; lambda_call(Ps, Goal, [A, B, C]) ).

%! >>(Parameters, Body, A, B, C, D): Calls a lambda with 4 arguments.
'>>'(Params, Body, A, B, C, D) :-
  lambda_copy(Params, Body, Ps, Goal),
  ( is_list(Ps), Ps = [_, _, _, _] -> Ps = [A, B, C, D], call(Goal)
  ; lambda_call(Ps, Goal, [A, B, C, D]) ).

%! >>(Parameters, Body, A, B, C, D, E): Calls a lambda with 5 arguments.
'>>'(Params, Body, A, B, C, D, E) :-
  lambda_copy(Params, Body, Ps, Goal), lambda_call(Ps, Goal, [A, B, C, D, E]).

%! >>(Parameters, Body, A, B, C, D, E, F): Calls a lambda with 6 arguments.
'>>'(Params, Body, A, B, C, D, E, F) :-
  lambda_copy(Params, Body, Ps, Goal), lambda_call(Ps, Goal, [A, B, C, D, E, F]).

%! >>(Parameters, Body, A, B, C, D, E, F, G): Calls a lambda with 7 arguments.
'>>'(Params, Body, A, B, C, D, E, F, G) :-
  lambda_copy(Params, Body, Ps, Goal), lambda_call(Ps, Goal, [A, B, C, D, E, F, G]).

lambda_copy(Params, Body, Ps, Goal) :-
  ( var(Params) -> instantiation_error(Params)
  ; Params = Free/Own -> lambda_free(Free), copy_term(Free-Own-Body, Free-Ps-Goal)
  ; copy_term(Params-Body, Ps-Goal) ).

lambda_free(Free) :-
  ( var(Free) -> instantiation_error(Free)
  ; Free = {_} -> true
  ; Free == '{}' -> true
  ; type_error(lambda_free, Free) ).

% The arguments that are left over go to the body.
lambda_call(Ps, Goal, Arguments) :-
  must_be(list, Ps),
  ( same_length(Ps, Given), append(Given, Extra, Arguments) -> Ps = Given, apply(Goal, Extra)
  ; domain_error(lambda_parameters, Ps>>Goal) ).

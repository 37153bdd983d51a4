% A ProbLog program: does an alarm, heard by some of the neighbours, mean a burglary?
% ?- burglary => 0.2611884038
% ?- calls(ines) => 0.7

0.02::burglary.
0.1::storm(heavy); 0.3::storm(light).

0.95::alarm :- burglary.
0.4::alarm :- storm(heavy).
0.05::alarm :- storm(light).

neighbour(ines).
neighbour(omar).
0.7::at_home(X) :- neighbour(X).
calls(X) :- at_home(X), alarm.

evidence(calls(omar)).
query(burglary).
query(storm(_)).

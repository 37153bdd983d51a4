# The grammar of probLO. The lexer has dropped spaces and comments, and the input is fed one unit
# at a time: a clause, a method of a table, a row of a node, or a query. Trees hold the positions
# of tokens, not their text; src/syntax/trees.ts describes them. Lists are left-recursive and
# linked, so that a long one costs linear time.

@preprocessor esmodule
@{%
import * as tree from './trees.js';
const lexer = { has: () => true };
%}
@lexer lexer

clause -> method                                   {% id %}
        | %table name "{"                          {% tree.table %}
        | %node name values:? parents:? "{"        {% tree.node %}
        | ":-" question "."                        {% tree.directive %}
        | "?-" question "."                        {% tree.query %}

# 0.8 :: rain=true^3 :- cloudy=true.
method -> weight:? head body:? "."                 {% tree.method %}
weight -> %number "::"                             {% tree.position %}
head   -> atoms                                    {% id %}
        | "[" atoms "]"                            {% tree.second %}
body   -> ":-" head                                {% tree.second %}
        | ":-" "[" "]"                             {% tree.none %}
        | ":-" "[.]"                               {% tree.none %}
atoms  -> copies                                   {% tree.first %}
        | atoms "," copies                         {% tree.next %}
copies -> atom power:?                             {% tree.copies %}
power  -> "^" %number                              {% tree.secondPosition %}
atom   -> name                                     {% tree.atom %}
        | name "=" name                            {% tree.atom %}
name   -> %name                                    {% tree.position %}
        | %number                                  {% tree.position %}

# node road [dry, wet, icy] | rain, frost {  true, _ : 0, 0.3, 0.7.  }
values  -> "[" names "]"                           {% tree.second %}
parents -> "|" names                               {% tree.second %}
names   -> name                                    {% tree.first %}
         | names "," name                          {% tree.next %}
row     -> numbers "."                             {% tree.rootRow %}
         | names ":" numbers "."                   {% tree.row %}
numbers -> number                                  {% tree.first %}
         | numbers "," number                      {% tree.next %}
number  -> %number                                 {% tree.position %}

# Binding, tightest first:  =  ^  &  ,  |
typed    -> "?-":? question "."                    {% tree.second %}
question -> goal                                   {% id %}
          | goal "|" goal                          {% tree.given %}
goal     -> formulas                               {% tree.and %}
formulas -> formula                                {% tree.first %}
          | formulas "," formula                   {% tree.next %}
formula  -> options                                {% tree.either %}
options  -> option                                 {% tree.first %}
          | options "&" option                     {% tree.next %}
option   -> primary power:?                        {% tree.copies %}
primary  -> atom                                   {% id %}
          | %path                                  {% tree.path %}
          | "(" question ")"                       {% tree.second %}
          | "[" formulas "]"                       {% tree.brackets %}
          | %name "(" question ")"                 {% tree.call %}

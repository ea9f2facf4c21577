(** The build fails unless each of these theorems rests on no axiom. *)

From Unseat Require Import Sound Examples.Enumeration Examples.Paper.

Print Assumptions check_sound.
Print Assumptions enumeration_is_the_definition.
Print Assumptions closed_form_is_an_upper_bound.
Print Assumptions theorem_4_is_false.

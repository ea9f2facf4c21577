(** Turns the checker into OCaml. Each line here is trusted: it replaces a definition by one that
    is quicker and must mean the same. Numbers become Zarith's, and tables become arrays. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlNatBigInt ExtrOcamlZBigInt ExtrOcamlNativeString.
From Unseat Require Import Sound Examples.Enumeration.

Extract Constant Nat.min => "Big_int_Z.min_big_int".
Extract Constant Nat.max => "Big_int_Z.max_big_int".
Extract Constant Nat.leb => "Big_int_Z.le_big_int".
Extract Constant Nat.ltb => "Big_int_Z.lt_big_int".
Extract Constant Nat.eq_dec => "Big_int_Z.eq_big_int".
Extract Constant Z.leb => "Big_int_Z.le_big_int".
Extract Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extract Constant Z.of_nat => "(fun n -> n)".
Extract Constant Z.to_nat => "Big_int_Z.(fun z -> max_big_int zero_big_int z)".

Extract Inductive table => "array" ["Stdlib.Array.of_list"]
  "(fun f t -> f (Stdlib.Array.to_list t))".
Extract Inlined Constant get => "Runtime.get".
Extract Inlined Constant tabulate => "Runtime.tabulate".
Extract Inlined Constant gather => "Runtime.gather".

Extract Inlined Constant spend => "Runtime.spend".
Extract Inlined Constant require => "Runtime.require".
Extract Inlined Constant within => "Runtime.within".

(** [check] is the checker. The reader uses the next line to frame the claims.
    The last line is for Examples/by_definition.ml, which is a program of its own. *)
Extraction "../build/verified/checker.ml"
  check
  sum voters total_count profile_lines is_falling is_askable leaders
  can_by_enumeration outcomes place.

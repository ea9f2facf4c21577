(** Two ways to refuse a certificate. In Coq they do nothing. In the extracted program they raise
    an exception that ends the check (Extract.v), so they can never make it accept. *)

From Unseat Require Import Spec.
From Coq Require String.
Export String.StringSyntax.

(** Counts operations against one budget for the whole certificate. *)
Definition spend {A} (operations : Z) (work : unit -> A) : A := work tt.

(** Gives the [fault] as the reason, if the [condition] is false. *)
Definition require (condition : bool) (fault : String.string) : bool := condition.
Arguments require condition fault%string_scope.

(** Adds the [place] in the certificate to the reason for any fault in the [work]. *)
Definition within {A} (place : String.string) (work : unit -> A) : A := work tt.
Arguments within {A} place%string_scope work.

(** Splits a hypothesis that a list of checks passed into one hypothesis for each. *)
Ltac passed H :=
  unfold spend, require, within in H; cbv beta zeta in H;
  repeat match type of H with
         | _ && _ = true => let part := fresh H in apply andb_prop in H as [H part]
         end.

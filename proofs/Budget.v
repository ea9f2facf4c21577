(** One budget of operations for a whole certificate.

    In Coq, spending does nothing. The extracted program counts, and refuses the certificate
    once the count passes its limit (Extract.v). That can never make it accept. *)

From Unseat Require Import Spec.

Definition spend {A} (operations : Z) (work : unit -> A) : A := work tt.

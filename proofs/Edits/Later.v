(** Work that is put off until it is first needed, and then done only once.

    Coq extracts a coinductive value as one of OCaml's lazy values, so this needs no trust. *)

CoInductive later (A : Type) := Later (result : A).
Arguments Later {A}.

Definition put_off {A} (work : unit -> A) : later A := Later (work tt).
Definition force {A} (delayed : later A) : A := match delayed with Later result => result end.

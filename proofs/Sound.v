(** The checker, and the one theorem about it. Spec.v defines [valid] and [holds]. *)

From Unseat Require Export Claims.

Definition check (e : election) (claims : list (claim * evidence)) : bool :=
  is_valid e
  && let here := contest_of e in
     forallb (fun '(stated, given) => within (label given) (fun _ => check_claim here stated given))
       claims.

Theorem check_sound : forall (e : election) (claims : list (claim * evidence)),
  check e claims = true -> valid e /\ forall stated given, In (stated, given) claims ->
    holds e stated.
Proof.
  unfold check. intros e claims H. passed H. apply is_valid_sound in H.
  split; [easy|]. rewrite forallb_forall in H0. intros stated given Checked%H0.
  now apply (check_claim_sound e stated given).
Qed.

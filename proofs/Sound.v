(** The checker, and the one theorem about it. Spec.v defines [valid] and [holds]. *)

From Unseat Require Export Claims.

Definition check (e : election) (claims : list (claim * evidence)) : bool :=
  is_valid e
  && (let here := contest_of e in
      forallb (fun '(stated, given) =>
                 within (label given) (fun _ => check_claim here stated given)) claims)
  && check_every_choice e (flat_map (fun claim => put_off_in (snd claim)) claims).

Theorem check_sound : forall (e : election) (claims : list (claim * evidence)),
  check e claims = true -> valid e /\ forall stated given, In (stated, given) claims ->
    holds e stated.
Proof.
  unfold check. intros e claims H. passed H. apply is_valid_sound in H.
  apply check_every_choice_sound, Forall_flat_map in H0.
  split; [easy|]. rewrite forallb_forall in H1. rewrite Forall_forall in H0.
  intros stated given Listed. apply (check_claim_sound e stated given).
  - exact (H0 _ Listed).
  - easy.
  - exact (H1 _ Listed).
Qed.

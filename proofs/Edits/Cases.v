(** The splits of a tree, and what is assumed on the way from its root to one of its steps. *)

From Unseat Require Import Edits.Inequality.

(** Every split has two cases, one of which must hold. *)
Inductive edit_split :=
| SeatSplit (c : candidate)  (* c ends unseated; c ends seated *)
| CutoffSplit (at_most : Z)  (* every unseated key is at most this; every seated key is higher *)
| CountSplit (removed : weighted) (placed : list placing) (at_most : Z).  (* at most this; more *)

Definition names_what_exists (P : problem) (s : edit_split) : bool :=
  let x := candidate_count P in
  match s with
  | SeatSplit c => (c <? x)%nat
  | CutoffSplit _ => true
  | CountSplit removed placed _ =>
      (length removed <=? kind_count P) && (length placed <=? x * x)
      && forallb (fun t => fst t <? kind_count P) removed
      && forallb (fun t => (whom t <? x) && (first_place t <=? last_place t) && (last_place t <? x))
                 placed
  end%nat.

Definition count_at_least (removed : weighted) (placed : list placing) (least : Z) : inequality :=
  {| need := least; on_totals := []; on_kinds := removed; on_each_kind := []; on_places :=
    placed |}.

Definition in_case {P} (A : attack P) (s : edit_split) (second : bool) : Prop :=
  match s with
  | SeatSplit c => (c < candidate_count P)%nat /\ is_seated A c = second
  | CutoffSplit at_most =>
      forall c, (c < candidate_count P)%nat -> is_seated A c = second ->
        (at_most <? final_key A c) = second
  | CountSplit removed placed at_most =>
      (0 <? slack A (count_at_least removed placed at_most)) = second
  end.

Theorem one_case_holds {P} (A : attack P) s :
  names_what_exists P s = true -> exists second, in_case A s second.
Proof.
  destruct s as [c|at_most|]; simpl; intros known; [exists (is_seated A c); lia| |eauto].
  destruct (existsb (fun s => is_seated A s && (final_key A s <=? at_most)) (everyone P)) eqn:low.
  - apply existsb_exists in low as (s & Hs%in_everyone & [seated low]%andb_prop).
    exists false. intros u Hu unseated. pose proof (seated_keys_lead A s u Hs Hu seated unseated).
    lia.
  - exists true. intros s Hs%in_everyone seated. apply not_false_is_true. intros high.
    rewrite <- not_true_iff_false, existsb_exists in low. apply low. exists s. split; [easy|lia].
Qed.

(** * The splits above a step *)

(** Each split points to the one above it, and to one further up. Following the latter finds
    any depth in logarithmic time (Myers, "An applicative random-access stack", 1983). *)
Inductive split_path :=
| AtRoot
| Under (s : edit_split) (second : bool) (splits : Z) (up far : split_path).

Definition depth (p : split_path) : Z := match p with AtRoot => 0 | Under _ _ n _ _ => n end.
Definition far_up (p : split_path) : split_path :=
  match p with AtRoot => p | Under _ _ _ _ f => f end.

Definition descend (p : split_path) (s : edit_split) (second : bool) : split_path :=
  let far := far_up p in
  Under s second (depth p + 1) p
        (if depth p - depth far =? depth far - depth (far_up far) then far_up far else p).

Fixpoint split_at (p : split_path) (wanted : Z) : option (edit_split * bool) :=
  match p with
  | AtRoot => None
  | Under s second n up far =>
      if n - 1 =? wanted then Some (s, second)
      else if wanted <? depth far then split_at far wanted else split_at up wanted
  end.

Fixpoint on_path {P} (A : attack P) (p : split_path) : Prop :=
  match p with
  | AtRoot => True
  | Under s second _ up far => in_case A s second /\ on_path A up /\ on_path A far
  end.

Lemma on_path_descend {P} (A : attack P) p s second :
  on_path A p -> in_case A s second -> on_path A (descend p s second).
Proof.
  assert (far : forall p, on_path A p -> on_path A (far_up p)) by (intros []; simpl; tauto).
  intros. simpl. destruct (_ =? _); auto.
Qed.

Lemma split_at_holds {P} (A : attack P) p wanted s second :
  on_path A p -> split_at p wanted = Some (s, second) -> in_case A s second.
Proof.
  induction p as [|? ? n up ? far]; simpl; [easy|]. intros (? & ? & ?).
  destruct (n - 1 =? wanted); [now intros [= <- <-]|]. destruct (wanted <? depth far); auto.
Qed.

(** * What those splits come to *)

Record edit_case := {
  path : split_path;
  assumed_in : counter;   (* positive for the candidates who are assumed to be seated, *)
  assumed_out : counter;  (* and for those assumed not to be *)
  must_go : counter;      (* for each kind, how many ballots are taken out at least, *)
  must_stay : counter     (* and how many are kept at least *)
}.

Definition assumed (C : edit_case) (seated : bool) (c : candidate) : bool :=
  0 <? look_up (if seated then assumed_in C else assumed_out C) c.

Definition raise_to (t : counter) (i : nat) (n : Z) : counter :=
  let lack := n - look_up t i in if 0 <? lack then raise t i lack else t.

Definition mark_all (l : list candidate) : counter := fold_left (fun t c => raise_to t c 1) l zeros.

Definition root_case (P : problem) : edit_case :=
  Build_edit_case AtRoot (mark_all (inside P)) (mark_all (outside P)) zeros zeros.

Definition enter (P : problem) (C : edit_case) (s : edit_split) (second : bool) : edit_case :=
  let '(Build_edit_case p ins outs go stay) := C in
  let build := Build_edit_case (descend p s second) in
  match s with
  | SeatSplit c =>
      if second then build (raise_to ins c 1) outs go stay
      else build ins (raise_to outs c 1) go stay
  | CountSplit [(i, w)] [] at_most =>
      if negb (w =? 1) then build ins outs go stay
      else if second then build ins outs (raise_to go i (at_most + 1)) stay
      else build ins outs go (raise_to stay i (copies P i - at_most))
  | _ => build ins outs go stay
  end.

Record lies_in {P} (A : attack P) (C : edit_case) : Prop := {
  path_holds : on_path A (path C);
  seats_hold : forall seated c, assumed C seated c = true ->
    (c < candidate_count P)%nat /\ is_seated A c = seated;
  bounds_hold : forall i, In i (kinds P) ->
    0 <= look_up (must_go C) i <= taken A i /\
    0 <= look_up (must_stay C) i <= copies P i - taken A i
}.

Lemma look_up_raise_to t i n j :
  look_up (raise_to t i n) j = if (i =? j)%nat then Z.max n (look_up t j) else look_up t j.
Proof.
  unfold raise_to. destruct (0 <? _) eqn:?; rewrite ?look_up_raise;
    destruct (Nat.eqb_spec i j); subst; simpl; lia.
Qed.

Lemma assumed_now P C c second : assumed (enter P C (SeatSplit c) second) second c = true.
Proof. destruct C, second; unfold assumed; simpl; rewrite look_up_raise_to, Nat.eqb_refl; lia. Qed.

Lemma assumed_still P C s second seated c :
  assumed C seated c = true -> assumed (enter P C s second) seated c = true.
Proof.
  destruct C, s as [d| |[|[i w] []] [] ?]; try easy; simpl; [|now destruct (negb _), second].
  unfold assumed. destruct second, seated; simpl; rewrite ?look_up_raise_to; destruct (d =? c)%nat;
    lia.
Qed.

Lemma marked_are_listed l c : 0 < look_up (mark_all l) c -> In c l.
Proof.
  unfold mark_all. induction l as [|d l IH] using rev_ind; [now rewrite look_up_zeros|].
  rewrite fold_left_app, in_app_iff. simpl. rewrite look_up_raise_to.
  destruct (Nat.eqb_spec d c); auto.
Qed.

Theorem lies_in_root {P} (A : attack P) : lies_in A (root_case P).
Proof.
  split; [easy| |intros i Hi%(taken_were_cast P A); simpl; rewrite look_up_zeros; lia].
  intros [] c H%Z.ltb_lt%marked_are_listed; [now apply inside_seated|now apply outside_unseated].
Qed.

Lemma slack_of_one_kind {P} (A : attack P) i least :
  In i (kinds P) -> slack A (count_at_least [(i, 1)] [] least) = taken A i - least.
Proof.
  intros Hi. unfold slack. rewrite (over_zero _ (replacements A)) by easy.
  rewrite (over_ext _ (fun j => when (j =? i)%nat (taken A j))), over_single;
    [simpl; change (weigh _ []) with 0; lia|rewrite (kinds_numbered P A); apply seq_NoDup|easy|].
  intros j _. unfold kind_weight, weight_of. simpl. unfold weigh.
  rewrite over_cons, !over_nil, Nat.eqb_sym.
  destruct (j =? i)%nat; simpl; lia.
Qed.

Theorem lies_in_enter {P} (A : attack P) C s second :
  lies_in A C -> in_case A s second -> lies_in A (enter P C s second).
Proof.
  destruct C as [p ins outs go stay]. intros [above seats bounds] holds. simpl in above, bounds.
  pose proof (on_path_descend A p s second above holds) as below.
  assert (same : lies_in A (Build_edit_case (descend p s second) ins outs go stay)) by now split.
  destruct s as [c| |[|[i w] []] [] at_most]; try exact same; unfold enter.
  - destruct second; (split; [easy| |easy]); intros seated d; specialize (seats seated d);
      destruct seated; unfold assumed in *; simpl in *; rewrite ?look_up_raise_to; auto;
      destruct (Nat.eqb_spec c d); subst; auto.
  - destruct (Z.eqb_spec w 1) as [->|]; [|exact same]. simpl in holds.
    destruct second; (split; [easy|easy|]); intros j Hj; specialize (bounds j Hj); simpl;
      rewrite look_up_raise_to; (destruct (Nat.eqb_spec i j) as [->|]; [|easy]);
      rewrite slack_of_one_kind in holds by easy; lia.
Qed.

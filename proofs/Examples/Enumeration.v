(** The definition as a program: try every action and every committee.

    It is proven to give exactly what Spec.v says, so comparing it with the Python enumerator
    (benchmarks/verified.py) tests the definition itself. The checker does not use it. *)

From Unseat Require Export Aims.

(** * Every way to pick *)

Fixpoint one_of_each {A} (options : list (list A)) : list (list A) :=
  match options with
  | [] => [[]]
  | first :: rest => let others := one_of_each rest in flat_map (fun a => map (cons a) others) first
  end.

Lemma in_one_of_each {A} (options : list (list A)) : forall picked,
  In picked (one_of_each options) <-> Forall2 (@In A) picked options.
Proof.
  induction options as [|first rest IH]; intros picked; simpl.
  - split; [intros [<-|[]]; constructor|inversion 1; auto].
  - rewrite in_flat_map. split.
    + intros (a & ? & (? & <- & ?%IH)%in_map_iff). now constructor.
    + inversion 1; subst. eexists. split; [eassumption|]. now apply in_map, IH.
Qed.

Definition sequences {A} (items : list A) (n : nat) : list (list A) := one_of_each (repeat items n).

Lemma in_sequences {A} (items : list A) n picked :
  In picked (sequences items n) <-> length picked = n /\ incl picked items.
Proof.
  unfold sequences. rewrite in_one_of_each, incl_Forall_in_iff. revert picked.
  induction n as [|n IH]; intros picked; simpl.
  - split; [now inversion 1|]. now intros [->%length_zero_iff_nil _].
  - split; [inversion 1 as [|? ? ? ? ? Rest]; subst; apply IH in Rest as [<- ?]; simpl; auto|].
    intros [L F]. destruct F; [easy|]. constructor; [easy|]. apply IH. auto.
Qed.

Fixpoint sublists {A} (l : list A) : list (list A) :=
  match l with [] => [[]] | a :: rest => let others := sublists rest in
  map (cons a) others ++ others end.

Lemma sublists_sound {A} (l : list A) :
  forall part, In part (sublists l) -> exists kept, Permutation l (part ++ kept).
Proof.
  induction l as [|a l IH]; simpl; intros part; [intros [<-|[]]; now exists []|].
  intros [(rest & <- & [kept P]%IH)%in_map_iff|[kept P]%IH]%in_app_or.
  - exists kept. now constructor.
  - exists (a :: kept). now apply Permutation_cons_app.
Qed.

Lemma sublists_complete {A} (l : list A) : forall part kept,
  Permutation l (part ++ kept) -> exists same, In same (sublists l) /\ Permutation same part.
Proof.
  induction l as [|a l IH]; intros part kept P.
  - apply Permutation_nil, app_eq_nil in P as [-> _]. exists []. simpl. auto.
  - assert (I : In a (part ++ kept)) by (rewrite <- P; now left).
    apply in_app_or in I as [(l1 & l2 & ->)%in_split|(l1 & l2 & ->)%in_split].
    + rewrite <- app_assoc in P. apply Permutation_cons_app_inv in P. rewrite app_assoc in P.
      destruct (IH _ _ P) as (same & ? & ?). exists (a :: same).
      split; [apply in_or_app; left; now apply in_map|now apply Permutation_cons_app].
    + rewrite app_assoc in P. apply Permutation_cons_app_inv in P. rewrite <- app_assoc in P.
      destruct (IH _ _ P) as (same & ? & ?). exists same. split; [apply in_or_app; now right|easy].
Qed.

Lemma filter_in_sublists {A} p (l : list A) : In (filter p l) (sublists l).
Proof. induction l as [|a l]; simpl; [auto|]. destruct (p a); auto using in_or_app, in_map. Qed.

(** * Every outcome *)

Fixpoint no_repeats (order : list candidate) : bool :=
  match order with [] => true | c :: rest => negb (among rest c) && no_repeats rest end.

Lemma no_repeats_spec order : reflect (NoDup order) (no_repeats order).
Proof.
  apply iff_reflect. induction order; simpl; [split; constructor|].
  now rewrite NoDup_cons_iff, andb_true_iff, negb_true_iff, among_not_In, IHorder.
Qed.

Definition orders (e : election) (stop_early : bool) : list (list candidate) :=
  filter no_repeats
    (flat_map (sequences (candidates e)) (if stop_early then seq 0 (S (size e)) else [size e])).

Lemma in_orders e stop_early order : In order (orders e stop_early) <-> castable e stop_early order.
Proof.
  unfold orders, castable, distinct_candidates. rewrite filter_In, in_flat_map.
  destruct (no_repeats_spec order) as [D|D]; [|intuition congruence]. split.
  - intros [(n & Hn & [<- I]%in_sequences) _].
    repeat split; [easy|intros c ?%I; now apply in_candidates|].
    intros ->. now destruct Hn.
  - intros [[_ I] L].
    assert (Inc : incl order (candidates e)) by (intros c ?%I; now apply in_candidates).
    split; [|easy]. exists (length order). split; [|now apply in_sequences].
    apply (NoDup_incl_length D) in Inc. rewrite candidates_length in Inc.
    destruct stop_early; [apply in_seq; lia|left; symmetry; auto].
Qed.

(** The points of the ballots that are cast after so many removals, if those are allowed. *)
Definition members_after (e : election) (who : coalition) (removals : nat)
    : option (list (list Z)) :=
  match who with
  | Adds blocs => if (removals =? 0)%nat then Some (one_by_one blocs) else None
  | Changes m => if (removals <=? m)%nat then Some (repeat (points (scoring e)) removals) else None
  | Deletes m => if (removals <=? m)%nat then Some [] else None
  end.

Definition totals_of (e : election) (removed : list ballot) (added : list (list Z * list candidate))
    : table Z :=
  tabulate (size e) (fun c => score e c - tally (scoring e) removed c
    + sum_of (fun '(own, order) => cast e own order c) added).

Definition outcomes (e : election) (stop_early : bool) (who : coalition) : list (table Z) :=
  let possible := orders e stop_early in
  flat_map (fun removed =>
              match members_after e who (length removed) with
              | Some owns => map (totals_of e removed)
                (one_of_each (map (fun own => map (pair own) possible) owns))
              | None => []
              end)
           (sublists (honest e)).

Theorem in_outcomes e stop_early who total : outcome e stop_early who total <->
  exists listed, In listed (outcomes e stop_early who) /\ forall c, (c < size e)%nat ->
    total c = get 0 listed c.
Proof.
  assert (Added : forall (owns : list (list Z)) added,
    In added (one_of_each (map (fun own => map (pair own) (orders e stop_early)) owns))
    <-> map fst added = owns /\ Forall (castable e stop_early) (map snd added)).
  { intros owns added. rewrite in_one_of_each, Forall2_map_r. split.
    - induction 1 as [|? ? ? ? (order & <- & ?%in_orders)%in_map_iff _ [<- ?]]; simpl; auto.
    - intros [<- F]. apply Forall2_map_r, Forall2_same. rewrite Forall_map, Forall_forall in F.
      intros [own order] ?%F. now apply (in_map (pair own)), in_orders. }
  split.
  - intros (removed & kept & added & (same & I & P)%sublists_complete & Castable & Sizes & Total).
    exists (totals_of e same added). split.
    + apply in_flat_map. exists same. split; [easy|]. rewrite (Permutation_length P).
      replace (members_after e who (length removed)) with (Some (map fst added));
        [now apply in_map, Added|].
      destruct who; simpl; [now destruct Sizes as [-> ->]| |];
        now destruct Sizes as [->%Nat.leb_le ->].
    + intros c Hc. unfold totals_of, tally. rewrite get_tabulate, Total by easy.
      now rewrite (sum_perm _ _ (Permutation_map _ P)).
  - intros (listed & (removed & [kept P]%sublists_sound & I)%in_flat_map & Total).
    destruct (members_after e who (length removed)) as [owns|] eqn:E; [|easy].
    apply in_map_iff in I as (added & <- & [<- Castable]%Added). exists removed, kept, added.
    split; [easy|]. split; [easy|].
    split; [|intros c Hc; rewrite Total by easy; unfold totals_of; now rewrite get_tabulate].
    destruct who; simpl in E; [destruct removed|destruct (Nat.leb_spec (length removed) m)..];
      inversion E; auto.
    split; [easy|now apply (map_eq_nil fst)].
Qed.

(** * Every committee *)

Definition is_top (e : election) (k : nat) (total : candidate -> Z) (seated : candidate -> bool)
    : bool :=
  (how_many e seated =? k)%nat
  && forallb (fun a => forallb (fun b => implb (seated a && negb (seated b)) (total b <=? total a))
    (candidates e)) (candidates e).

Lemma is_top_iff e k total seated :
  is_top e k total seated = true <-> top_committee e k total seated.
Proof.
  unfold is_top, top_committee. rewrite andb_true_iff, Nat.eqb_eq. apply and_iff_compat_l.
  repeat setoid_rewrite forallb_forall. setoid_rewrite in_candidates. split.
  - intros H a b Ha Hb Sa Sb. specialize (H a Ha b Hb). rewrite Sa, Sb in H. now apply Z.leb_le.
  - intros H a Ha b Hb. specialize (H a b Ha Hb). destruct (seated a), (seated b); try easy.
    now apply Z.leb_le, H.
Qed.

Definition top_committees (e : election) (k : nat) (total : candidate -> Z)
    : list (candidate -> bool) :=
  filter (is_top e k total) (map among (sublists (candidates e))).

Lemma top_committees_complete e k total seated : top_committee e k total seated ->
  exists same, In same (top_committees e k total) /\ forall c, (c < size e)%nat ->
    same c = seated c.
Proof.
  intros [Filled Top]. exists (among (filter seated (candidates e))).
  assert (E : forall c, (c < size e)%nat -> among (filter seated (candidates e)) c = seated c).
  { intros c Hc. apply eq_true_iff_eq. now rewrite among_In, filter_In, in_candidates. }
  split; [|easy]. apply filter_In. split; [apply in_map, filter_in_sublists|]. apply is_top_iff.
  split; [now rewrite (how_many_ext _ _ _ E)|]. intros a b Ha Hb. rewrite !E by easy. auto.
Qed.

Definition can_by_enumeration (e : election) (t : terms) (who : coalition) (a : aim) : bool :=
  let k := seats t in
  let serves := fulfils (size e) (wishes_of (size e) (winner e k) a) in
  existsb (fun listed =>
             match final_ties t with
             | Against => forallb serves (top_committees e k (get 0 listed))
             | Favour => existsb serves (top_committees e k (get 0 listed))
             | Index => serves (elected e k (get 0 listed))
             end)
          (outcomes e (truncate t) who).

Theorem enumeration_is_the_definition e t who a : (seats t <= size e)%nat ->
  can e t who a <-> can_by_enumeration e t who a = true.
Proof.
  intros Hk. assert
    (Meets := fulfils_meets e t (winner e (seats t)) a (conj Hk (fun _ _ => eq_refl))).
  unfold can, can_by_enumeration, achieves. rewrite existsb_exists. split.
  - intros (total & (listed & I & Same)%in_outcomes & H). exists listed. split; [easy|].
    destruct (final_ties t).
    + apply forallb_forall. intros seated [_ Top%is_top_iff]%filter_In. apply Meets, H.
      eapply top_committee_ext; [|exact Top]. intros. symmetry. auto.
    + apply Meets in H. revert H. apply fulfils_ext. intros c. now apply elected_ext.
    + destruct H as
      (seated & (same & ? & E)%(top_committee_ext _ _ _ _ _ Same)%top_committees_complete &
      Met%Meets).
      apply existsb_exists. exists same. split; [easy|]. revert Met. apply fulfils_ext. intros.
      symmetry. auto.
  - intros (listed & I & H). exists (get 0 listed). split; [apply in_outcomes; now exists listed|].
    destruct (final_ties t).
    + rewrite forallb_forall in H. intros seated (same & Serves%H & E)%top_committees_complete.
      now apply Meets, (fulfils_ext _ _ same).
    + now apply Meets.
    + apply existsb_exists in H as (seated & [_ Top%is_top_iff]%filter_In & H%Meets).
      now exists seated.
Qed.

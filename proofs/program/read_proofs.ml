(* Reading the ballots and the refutations that back a claim.

   This needs no trust, except that each [nat] is read as a natural number. The theorem holds
   whatever the evidence is, so a mistake here can only make the checker refuse. *)

open Json
module C = Checker

(* The ballots *)

let no_moves : C.moves = { taken = []; cast_by_bloc = [] }

let cast_ballot json =
  let pairs = fields ~allowed:[ "count"; "top"; "bottom"; "bloc"; "truncated" ] json in
  let ballot : C.written_ballot =
    { first_places = field (list natural) "top" pairs;
      last_places = field (list natural) "bottom" pairs;
      stops = default false flag "truncated" pairs }
  in
  require (not ballot.stops || ballot.last_places = [])
    "a ballot stops early, and yet has a bottom";
  (default Z.zero natural "bloc" pairs, (field positive "count" pairs, ballot))

(** The removed ballots are all written out, or all given by their [kind]: a line of the profile. *)
let taken (instance : Read_election.t) removed =
  let counts = Array.make (List.length (C.profile_lines instance.election)) Z.zero in
  let by_kind json =
    let pairs = fields ~allowed:[ "count"; "kind" ] json in
    let kind = field natural "kind" pairs in
    let is_known = Z.lt kind (Z.of_int (Array.length counts)) in
    (field positive "count" pairs, if is_known then Some (Z.to_int kind) else None)
  in
  let written_out json =
    let count, ballot = Read_election.counted_ballot instance.summed json in
    (count, instance.line_of ballot)
  in
  let take = function
    | count, Some i -> counts.(i) <- Z.add counts.(i) count
    | _, None -> refuse "a removed ballot was not cast"
  in
  let listed = list Fun.id removed in
  let read = if List.exists (has "kind") listed then by_kind else written_out in
  List.iter take (List.map read listed);
  Array.to_list counts

let moves (instance : Read_election.t) action pairs : C.moves =
  let blocs = Z.of_int (Option.fold ~none:1 ~some:List.length instance.blocs) in
  let cast = field (list cast_ballot) "ballots" pairs in
  require (List.for_all (fun (bloc, _) -> Z.lt bloc blocs) cast) "a ballot has an unknown bloc";
  require (action <> C.Add || not (List.mem_assoc "removed" pairs))
    "a coalition that adds ballots removes none";
  { taken = (if action = C.Add then [] else field (taken instance) "removed" pairs);
    cast_by_bloc = Array.to_list (Runtime.gather blocs cast) }

(* The proof for one side *)

let max_nodes = 100_000
let max_depth = 200
let too_long = Z.pow (Z.of_int 10) 1_000
let attested () = raise (Runtime.Unchecked "a bound has no proof, only a solver's word")

let short json =
  let n = integer json in
  require (Z.lt (Z.abs n) too_long) "a number has more than 1,000 digits";
  n

(** Take one whole tree off the front of a list of nodes. *)
let rec splits depth = function
  | [] -> refuse "the tree leaves a case out"
  | node :: rest when has "cells" node ->
      require (depth < max_depth) "the tree is more than 200 splits deep";
      let pairs = fields ~allowed:[ "cells"; "factors"; "at_most" ] node in
      let cells = field (list natural) "cells" pairs in
      let factors = field (list short) "factors" pairs in
      require (List.compare_lengths cells factors = 0) "cells and factors differ in length";
      let first, rest = splits (depth + 1) rest in
      let second, rest = splits (depth + 1) rest in
      let condition_terms = List.combine cells factors in
      let condition_bound = field short "at_most" pairs in
      (C.SplitOn ({ condition_terms; condition_bound }, first, second), rest)
  | node :: rest ->
      let pairs = fields ~allowed:[ "weights"; "multipliers"; "rates" ] node in
      let rates = optional (list short) "rates" pairs in
      require (List.for_all (fun rate -> Z.sign rate >= 0) (Option.value rates ~default:[]))
        "a rate is negative";
      let pile_weights = field (list short) "weights" pairs in
      let multipliers = field (list short) "multipliers" pairs in
      (C.Weighed { pile_weights; multipliers; rates }, rest)

let side json =
  let only keys = fields ~allowed:("ceiling" :: "method" :: keys) json in
  let inequality = [ "targets"; "need"; "supply" ] in
  let pairs = only ("rungs" :: "weights" :: "tree" :: inequality) in
  let count key = field natural key pairs and stated key = field integer key pairs in
  let keys, proof =
    match field text "method" pairs with
    | "prefix" -> (inequality, C.ByPrefix (count "targets", stated "need", stated "supply"))
    | "pigeonhole" ->
        ( "rungs" :: inequality,
          C.ByPigeonhole (count "rungs", count "targets", stated "need", stated "supply") )
    | "matching" -> ([], C.ByMatching)
    | "weights" ->
        let pile_weights = field (list short) "weights" pairs in
        ([ "weights" ], C.BySplits (C.Weighed { pile_weights; multipliers = []; rates = None }))
    | "splits" ->
        let nodes = field (list Fun.id) "tree" pairs in
        require (List.length nodes <= max_nodes) "the tree has more than 100,000 nodes";
        let tree, rest = splits 0 nodes in
        require (rest = []) "the tree goes on after its last case";
        ([ "tree" ], C.BySplits tree)
    | "search" | "cp-sat" -> attested ()
    | _ -> refuse "the method is unknown"
  in
  (field integer "ceiling" (only keys), proof)

(* Refutations *)

(** A refutation of a level says which. *)
let without_level aim json =
  match (aim, json) with
  | C.Level level, `Assoc pairs ->
      require (Z.equal (field integer "level" pairs) level) "it is of another level";
      `Assoc (List.remove_assoc "level" pairs)
  | _ -> json

let refutation action (failure : C.failure) json =
  let aim = failure.at_aim in
  if has "attested_by" json then attested ()
  else if action <> C.Add && has "method" json then
    let pairs = fields ~allowed:[ "method" ] (without_level aim json) in
    field (one_of [ ("every-choice", C.ByEveryChoice failure) ]) "method" pairs
  else if action <> C.Add then C.OfEdits (Read_tree.refutation (without_level aim json))
  else
    let pairs = fields ~allowed:[ "outsiders"; "winners" ] (without_level aim json) in
    let up, up_proof = field side "outsiders" pairs in
    let down, down_proof = field side "winners" pairs in
    C.OfAdded { up; up_proof; down; down_proof }

(** Read "refutation" if the claim says that some size, terms and aim fail. Else it must be null. *)
let against action failing pairs =
  match (failing, default `Null Fun.id "refutation" pairs) with
  | None, `Null -> C.NoRefutation
  | None, _ -> refuse "a refutation stands under no claim"
  | Some _, `Null -> refuse "a bound has no refutation"
  | Some (deletions, on_terms, at_aim), _ ->
      field (refutation action { deletions; on_terms; at_aim }) "refutation" pairs

let no_proof : C.bounds_proof = { shown = no_moves; against = C.NoRefutation }

let evidence ?(second_proof = no_proof) label first_proof : C.evidence =
  { label; first_proof; second_proof }

(* Answers small questions by Spec.v's definition alone, for benchmarks/verified_definition.py.
   Each line of input has an "instance" and a goal: "seat", "remove" and "strong". Each line of
   output has the most winners that the coalition can force out, whether it can meet the goal,
   and each candidate's best and worst place. *)

module C = Checker

let answer json =
  let pairs = Json.fields ~allowed:[ "instance"; "seat"; "remove"; "strong" ] json in
  let instance = Json.field (Read_election.read ~has_seats:true) "instance" pairs in
  let e = instance.election and t = instance.terms and who = Read_election.coalition instance in
  let can aim = C.can_by_enumeration e t who aim in
  let rec most level = if can (C.Level (Z.of_int (level + 1))) then most (level + 1) else level in
  let named key = Json.field (Json.list Json.natural) key pairs in
  let goal = C.Goal (named "seat", named "remove", Json.field Json.flag "strong" pairs) in
  let outcomes = C.outcomes e t.truncate who in
  let extremes c _ =
    let place totals = Z.to_int (C.place e (Runtime.get Z.zero totals) (Z.of_int c)) in
    let places = List.map place outcomes in
    Printf.sprintf "[%d, %d]" (List.fold_left min max_int places) (List.fold_left max 0 places)
  in
  Printf.sprintf {|{"k_star": %d, "goal": %b, "places": [%s]}|} (most 0) (can goal)
    (String.concat ", " (List.mapi extremes e.scores))

let () =
  try
    while true do
      print_endline (answer (Json.parse (read_line ())))
    done
  with End_of_file -> ()

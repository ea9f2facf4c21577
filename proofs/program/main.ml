(* The program: read a certificate, run the proven checker on it, and print what it has proven. *)

let usage =
  "usage: unseat-verified [--ballots] [--budget N] CERTIFICATE\n\
  \       unseat-verified --lines < CERTIFICATES\n\
   Exits with 0 if every claim is proven, and with 1 if not. A CERTIFICATE of - is standard input."

let base_budget = 100_000_000
let budget_per_value = 2_000

(** The election and the claims that [Checker.check] has accepted, or why there are none. *)
let verdict budget text =
  try
    let json = Json.parse text in
    let usual = Z.of_int (base_budget + (budget_per_value * Json.count_values json)) in
    Runtime.operations_left := Option.value budget ~default:usual;
    Runtime.operation_cost := Z.one;
    let instance, claims = Read_claims.certificate json in
    if Checker.check instance.election claims then Ok (instance, List.map fst claims)
    else Error "INVALID: a proof does not hold."
  with
  | Runtime.Refused fault -> Error ("INVALID: " ^ fault ^ ".")
  | Runtime.Unchecked cause -> Error ("NOT CHECKED: " ^ cause ^ ".")
  | Stack_overflow | Out_of_memory -> Error "NOT CHECKED: the stack or the memory ran out."

let read_whole path =
  let channel = if path = "-" then stdin else open_in_bin path in
  let text = Buffer.create 65536 in
  (try while true do Buffer.add_channel text channel 65536 done with End_of_file -> ());
  Buffer.contents text

let check_file ~with_ballots budget path =
  match verdict budget (read_whole path) with
  | Ok (instance, claims) -> Statement.print ~with_ballots instance claims; true
  | Error reason -> print_endline reason; false

let rec check_lines budget all_valid =
  match input_line stdin with
  | exception End_of_file -> all_valid
  | line ->
      let result = verdict budget line in
      print_endline (match result with Ok _ -> "Valid." | Error reason -> reason);
      check_lines budget (all_valid && Result.is_ok result)

(** Functions on lists recurse once for each item, so start again on the largest stack allowed. *)
let enlarge_stack () =
  if Sys.getenv_opt "UNSEAT_LARGE_STACK" = None then (
    Unix.putenv "UNSEAT_LARGE_STACK" "1";
    let script = {|ulimit -s "$(ulimit -H -s)"; exec "$0" "$@"|} in
    let arguments = List.tl (Array.to_list Sys.argv) in
    Unix.execv "/bin/sh"
      (Array.of_list ("sh" :: "-c" :: script :: Sys.executable_name :: arguments)))

let () =
  enlarge_stack ();
  Gc.set { (Gc.get ()) with minor_heap_size = 8_000_000; space_overhead = 200 };
  let with_ballots = ref false and lines = ref false and budget = ref None and paths = ref [] in
  let add_path path = paths := path :: !paths in
  let set_budget n =
    try budget := Some (Z.of_string n)
    with Invalid_argument _ -> raise (Arg.Bad "--budget takes a whole number")
  in
  let options =
    [ ("--ballots", Arg.Set with_ballots, " List the honest ballots in the statement");
      ("--budget", Arg.String set_budget, "N The operations that checking may take");
      ("--lines", Arg.Set lines, " Read a certificate from each line, and print its verdict");
      ("-", Arg.Unit (fun () -> add_path "-"), "") ]
  in
  Arg.parse (Arg.align options) add_path usage;
  match (!lines, !paths) with
  | true, [] -> exit (if check_lines !budget true then 0 else 1)
  | false, [ path ] -> (
      try exit (if check_file ~with_ballots:!with_ballots !budget path then 0 else 1)
      with Sys_error cause -> prerr_endline ("cannot read the certificate: " ^ cause); exit 2)
  | _ -> prerr_endline usage; exit 2

# Checks every proof in this folder, and builds the programs. `make verified`, one folder up, runs this.
BUILD := ../build/verified
PROOFS := $(sort $(wildcard *.v Added/*.v Edits/*.v Examples/*.v))
# The OCaml files around the extracted checker, each after those that it uses.
ELECTION := program/json.ml program/read_election.ml
CLAIMS := Edits/read_tree.ml $(addprefix program/,read_proofs.ml read_claims.ml statement.ml main.ml)
COQC := coqc -q -noglob -Q . Unseat
OCAMLOPT := ocamlfind ocamlopt -inline 100 -w +a-4-40-41-42-44-45-58-70 -package unix,zarith
COMMON := runtime.cmx checker.cmx $(notdir $(ELECTION:.ml=.cmx))

.DELETE_ON_ERROR:
.PHONY: all
all: ../build/unseat-verified ../build/unseat-by-definition

%.vo: %.v
	$(COQC) $<

$(BUILD):
	mkdir -p $@

# Coq prints this one line for each theorem that rests on no axiom, and others for any that does.
$(BUILD)/assumptions.txt: program/Assumptions.v $(PROOFS:.v=.vo) | $(BUILD)
	$(COQC) $< > $@
	test -s $@ && ! grep -v '^Closed under the global context$$' $@

$(BUILD)/checker.ml: program/Extract.v $(BUILD)/assumptions.txt
	$(COQC) $<

$(BUILD)/read_election.cmx: $(BUILD)/checker.ml program/runtime.ml $(ELECTION)
	cp program/runtime.ml $(ELECTION) $(BUILD)
	cd $(BUILD) && $(OCAMLOPT) -c runtime.ml && $(OCAMLOPT) -w -a -c checker.mli checker.ml && \
		$(OCAMLOPT) -c $(notdir $(ELECTION))

../build/unseat-verified: $(CLAIMS)
../build/unseat-by-definition: Examples/by_definition.ml
../build/unseat-%: $(BUILD)/read_election.cmx
	cp $(filter %.ml,$^) $(BUILD)
	cd $(BUILD) && $(OCAMLOPT) -linkpkg $(COMMON) $(notdir $(filter %.ml,$^)) -o ../$(@F)

.depends: $(PROOFS)
	coqdep -Q . Unseat $^ > $@

include .depends

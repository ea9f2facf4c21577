"""Each verdict on a claim of the paper, from rows that stand on either side of its test."""

import pytest

from unseat.experiments import envelopes, exactness, growth, heuristics, lattice, real, scaling
from unseat.experiments.protocol import Claim, Settings, settled, timing_claim
from unseat.experiments.reproduction import summary

from support.figures import has_whole_ticks, legend_labels, lines


def verdicts(claims):
    return [claim.reproduced for claim in claims]


@pytest.mark.parametrize(
    ("passed", "failed", "verdict"),
    [(9, 0, None), (0, 9, None), (9, 1, True), (1, 9, False), (44, 6, None), (3, 17, None)],
)
def test_a_verdict_on_time_needs_nine_in_ten_of_enough_repeats(passed, failed, verdict):
    assert timing_claim("", "", [True] * passed + [False] * failed).reproduced is verdict


@pytest.mark.parametrize(("factor", "verdict"), [(3163, False), (7500, None), (10_000, True)])
def test_ten_thousand_times_faster_means_about_that(factor, verdict):
    seconds = {"bound": 0.001, "certified": 0.002, "greedy": 0.05}
    rows = [
        {"trial": trial, "solver": solver, "seconds": time}
        for trial in range(10)
        for solver, time in (
            seconds | {"lp-rounding": factor * (0.955 + trial / 100) / 1000}
        ).items()
    ]
    greedy, lp = heuristics._speed_claims(rows)
    assert (greedy.reproduced, lp.reproduced) == (True, verdict)
    assert greedy.measured.startswith("The closed form takes 1.00 ms, and is 50 times faster")
    assert f"is {factor:,} times faster" in lp.measured


@pytest.mark.parametrize(("power", "by_m", "verdict"), [(1, 1.4, True), (1.5, 1.6, False)])
def test_the_verdicts_on_run_time(power, by_m, verdict):
    rows = [
        {"x": x, "repeat": repeat, "seconds": (x / 10**8) ** power * slower}
        for x in (10**7, 10**8, 10**9)
        for repeat in range(10)
        for slower in (1, by_m)
    ]
    claims = scaling._claims(rows, 10**9)
    assert [claim.reproduced for claim in claims] == [verdict] * 3
    assert f"is {power:.2f} (" in claims[0].measured
    assert f"takes {by_m:.2f} times" in claims[1].measured


@pytest.mark.parametrize(
    ("irish", "expected"), [(lambda p: min(p, 6), [True, True, False]), (int, [False] * 3)]
)
def test_the_verdicts_on_real_elections(irish, expected):
    rows = [
        {"dataset": name, "file": name, "voters": 5000, "percent": p, "lower": k, "upper": k + 1}
        for p in range(21)
        for name, k in (("Irish", irish(p)), ("SUSHI", min(p, 12)))
    ]
    section = real.section(rows, Settings())
    assert [claim.reproduced for claim in section.claims] == expected
    assert "SUSHI 10.00 and 12.00" in section.claims[0].measured
    assert section.claims[2].measured.startswith("The folder has 1, of 5,000 to 5,000 voters (")
    assert section.method.endswith("42 of 42 answers timed out, and count at their lower bound.")


@pytest.mark.parametrize(
    ("answers", "verdict"), [((80, 9, 40), True), ((91, 10, 60), False), ((70, 71, 24), False)]
)
def test_the_verdicts_on_the_baselines(answers, verdict):
    rows = [
        {"m": 400, "trial": 0, "solver": solver, "answer": seats, "lower": seats, "upper": seats}
        for solver, seats in zip(("certified", "greedy", "lp-rounding"), answers, strict=True)
    ]
    assert [claim.reproduced for claim in heuristics._claims(rows)] == [verdict] * 3


def test_wrong_answers_are_counted_out_of_those_given():
    cases = [("paper", 2, 1, 2), ("paper", 2, None, 2), ("edges", 1, 1, 2), ("edges", None, 1, 2)]
    rows = [
        {"set": name, "group": "g", "truth": truth, "published": p, "bound": b, "certified": truth}
        for name, truth, p, b in cases
    ]
    section = exactness.section(rows, Settings())
    assert section.table.rows[::2] == [
        ("The paper's protocol", "1 of 1 (100.0%)", "0 of 2 (0.0%)", "0 of 2 (0.0%)"),
        ("The edge generators", "0 of 1 (0.0%)", "1 of 1 (100.0%)", "0 of 1 (0.0%)"),
    ]
    assert [claim.reproduced for claim in section.claims] == [False, False]
    assert section.method.endswith("are left out: 1.")


def test_each_sentence_on_exactness_counts_its_own_set():
    cases = [("paper", "b", 2, 2), ("paper", "a", 2, 2), ("paper", "a", 2, None)]
    cases.append(("edges", "c", None, 3))
    rows = [
        {"set": name, "group": group, "truth": 2, "published": p, "bound": b, "certified": 2}
        for name, group, p, b in cases
    ]
    section = exactness.section(rows, Settings())
    printed, fixed = section.claims
    assert printed[1:] == ("As printed, it is wrong on 0 of 3 (0.0%).", True)
    assert (
        "0 of 2 (0.0%) of the paper's instances and 1 of 1 (100.0%) of the edge" in fixed.measured
    )
    assert [row[:2] for row in section.table.rows[1:]] == [
        ("– a", "0 of 2 (0.0%)"),
        ("– b", "0 of 1 (0.0%)"),
        ("The edge generators", "0 of 0 (0.0%)"),
        ("– c", "0 of 0 (0.0%)"),
    ]
    assert list(section.table.numeric) == [1, 2, 3]


def test_the_summary_counts_each_verdict():
    claims = [Claim("", "", verdict) for verdict in (True, False, False, None, None, None)]
    counts = "Of 6 claims: 1 reproduced, 2 not reproduced, 3 undecided."
    assert summary(claims, Settings()) == counts
    assert summary(claims, Settings(quick=True)).startswith(f"{counts} This is a quick run")


def test_closed_intervals_are_called_exact():
    assert settled([{"lower": 2, "upper": 2}] * 3) == "All 3 answers are certified exact."


STRAIGHT = {
    0.01: (0, 25, 50, 75, 100),
    0.97: (0, 25, 50, 75, 105),
    0.98: (0, 90, 100, 105, 106),
    0.99: (0, 90, 200, 240, 249),
    1.0: (0, 247, 247.5, 250, 250),
}


def growth_section(curves):
    rows = [
        {"phi": phi, "trial": 0, "m": 100 * at, "lower": seats, "upper": seats}
        for phi, curve in curves.items()
        for at, seats in enumerate(curve)
    ]
    return growth.section(rows, Settings())


def test_growth_that_just_passes_each_test():
    section = growth_section(STRAIGHT)
    assert verdicts(section.claims) == [True] * 4
    assert [claim.measured for claim in section.claims] == [
        "They differ by at most 5.0 seats (test: 2% of the 250).",
        f"The worst straight-line fit has R² = {260**2 / (10 * 6770):.4f} (test: 0.98).",
        "At m = 400, mean k* is 105.0, 106.0 and 249.0 for φ = 0.97, 0.98 and 0.99.",
        "It reaches 99% of it by m = 200 (test: 200).",
    ]
    figure = section.pictures[0].figure
    assert legend_labels(figure) == ["φ = 1", "φ = 0.99", "φ = 0.98", "φ = 0.97", "φ = 0.01"]
    assert lines(figure)["φ = 0.98"] == [(0, 0), (100, 90), (200, 100), (300, 105), (400, 106)]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({0.01: (0, 25, 50, 75, 99), 0.99: (0, 0, 0, 0, 250)}, [False, True, False, True]),
        ({0.98: (0, 0, 0, 0, 105), 1.0: (0, 0, 247, 250, 250)}, [True, True, False, False]),
        ({0.01: (0, 0, 0, 0, 9), 0.99: (0, 0, 0, 0, 106), 1.0: (0,) * 5}, [False] * 4),
    ],
)
def test_growth_that_just_fails(changes, expected):
    assert verdicts(growth_section(STRAIGHT | changes).claims) == expected


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ((70, 9, 24.5), [True, True, True]),
        ((90, 10, 58.5), [True, False, True]),
        ((69, 9, 24), [False, True, False]),
        ((91, 9, 60), [False, True, False]),
    ],
)
def test_the_ends_of_each_range_for_the_baselines(answers, expected):
    rows = [
        {"m": 400, "trial": 0, "solver": solver, "answer": seats, "lower": seats, "upper": seats}
        for solver, seats in zip(("certified", "greedy", "lp-rounding"), answers, strict=True)
    ]
    assert verdicts(heuristics._claims(rows)) == expected


@pytest.mark.parametrize(
    ("bound", "greedy", "lp", "expected"),
    [
        (2**-6, 10, 7500, [True, True]),
        (2**-6, 9.5, 7499, [False, False]),
        (0.02, 16, 1, [True, False]),
        (0.021, 16, 1, [False, False]),
    ],
)
def test_the_ends_of_each_range_for_speed(bound, greedy, lp, expected):
    factors = {"bound": 1, "certified": 0, "greedy": greedy, "lp-rounding": lp}
    rows = [
        {"trial": trial, "solver": solver, "seconds": bound * factor if factor else 0.25}
        for trial in range(10)
        for solver, factor in factors.items()
    ]
    claims = heuristics._speed_claims(rows)
    assert verdicts(claims) == expected
    assert "Certified takes 250.0 ms." in claims[0].measured


def baseline_rows(greedy):
    answers = {"certified": (70, 80), "greedy": greedy, "lp-rounding": (30, 40), "bound": (70, 80)}
    return [
        {"solver": solver, "m": 400, "trial": trial, "status": "ok", "answer": seats}
        | {"lower": 0 if solver == "bound" else seats, "seconds": 1.0 + trial}
        | {"upper": seats if solver in ("certified", "bound") else 200}
        for solver, trials in answers.items()
        for trial, seats in enumerate(trials)
    ]


def test_only_a_settled_and_faultless_answer_is_the_optimum():
    rows = baseline_rows((1, 2))
    runs = heuristics._runs(rows)
    assert [run.gap for run in runs] == [0, 0, 69, 78, 40, 40, 0, 0]
    assert {(run.k, run.candidates) for run in runs} == {(200, 400)}
    rows[0]["upper"], rows[1]["fault"] = 71, "too high"
    assert {run.k_star for run in heuristics._runs(rows)} == {None}


@pytest.mark.parametrize(
    ("greedy", "ending"), [((1, 3), "as bands."), ((80, 70), "coincide: certified, greedy.")]
)
def test_the_baselines_pictures(greedy, ending):
    seats, times = heuristics.section(baseline_rows(greedy), Settings()).pictures
    assert seats.caption.endswith(ending)
    assert legend_labels(seats.figure) == ["certified", "greedy", "lp-rounding"]
    axes = seats.figure.axes[0]
    assert [line.get_ydata()[0] for line in axes.lines] == [75, sum(greedy) / 2, 35]
    assert set(axes.collections[2].get_paths()[0].vertices[:, 1]) == {30, 40}
    assert [line.get_ydata()[0] for line in times.figure.axes[0].lines] == [1.5] * 4
    assert times.figure.axes[0].get_yscale() == "log"


@pytest.mark.parametrize(
    ("fastest", "slowest", "expected"), [(18, 27, [True, True]), (14, 28, [False, False])]
)
def test_the_slowest_coalition_decides_the_claims_on_a_billion(fastest, slowest, expected):
    times = [(10**7, 1), (10**9, fastest), (10**9, slowest)]
    rows = [{"x": x, "repeat": n, "seconds": s} for n in range(10) for x, s in times]
    claims = scaling._claims(rows, 10**9)
    assert verdicts(claims[1:]) == expected
    assert claims[2].measured.startswith(f"The closed form takes {slowest}.00 s.")


def test_the_picture_of_run_time():
    cells = [(x, m, n) for x in (1000, 100_000) for m in (10, 2000) for n in (0, 1)]
    rows = [{"x": x, "m": m, "repeat": n, "seconds": x + m + 2 * n} for x, m, n in cells]
    section = scaling.section(rows, Settings())
    figure = section.pictures[0].figure
    assert lines(figure)["m = 2,000"] == [(1000, 3001), (100_000, 102_001)]
    assert legend_labels(figure) == ["m = 10", "m = 2,000"]
    assert section.claims[2][1:] == ("This run stops at x = 100,000.", None)
    assert "the mean of 2 repeats" in section.method


def real_rows(name, voters):
    return [
        {"dataset": name, "file": n, "voters": each, "percent": p, "lower": p // 10, "upper": 9}
        for n, each in enumerate(voters)
        for p in (10, 20)
    ]


@pytest.mark.parametrize(
    ("fewest", "most", "verdict"),
    [(2000, 16_000, True), (1999, 9000, False), (3000, 16_001, False)],
)
def test_the_sizes_of_the_irish_elections(fewest, most, verdict):
    section = real.section(real_rows("Irish", [fewest] * 32 + [most]), Settings())
    assert verdicts(section.claims) == [False, None, verdict]  # exactly double is not sublinear
    assert f"has 33, of {fewest:,} to {most:,} voters" in section.claims[2].measured
    figure = section.pictures[0].figure
    assert lines(figure) == {"Irish (33)": [(10, 1), (20, 2)]}
    assert legend_labels(figure) == ["Irish (33)"]
    assert list(figure.axes[0].get_xticks()) == [0, 5, 10, 15, 20]


def test_sushi_is_compared_only_with_another_set(tmp_path):
    sushi = {"SUSHI": real_rows("SUSHI", [1])}
    assert real._sushi(sushi).reproduced is None
    assert real._sushi({"Irish": [], "Glasgow": []}).reproduced is None
    both = real._sushi(sushi | {"Irish": [{"percent": 20, "lower": 1}]})
    assert both[1:] == ("Mean k* at 20%: SUSHI 2.00, Irish 1.00.", True)
    (claim,) = real.section([], Settings(data=tmp_path)).claims
    assert claim[1:] == ("Left out: --data holds none of them.", None)


@pytest.mark.parametrize(
    ("second", "measured", "verdict"),
    [
        (6, "2 levels, up to 2; k* is 2. Ballots attain 5 of the 6", True),
        (7, "1 level, up to 1; k* is 2. Ballots attain 4 of the 6", False),
    ],
)
def test_the_envelopes_overlap_up_to_k_star(second, measured, verdict):
    levels = [(1, 2, 2, 9, True, True), (2, 6, second, 6, True, True), (3, 8, 8, 4, False, False)]
    rows = [
        {"level": level, "b_min": low, "b_min_exact": True, "closed_form_b_min": closed}
        | {"b_max": high, "b_max_exact": exact, "closed_form_b_max": high, "feasible": feasible}
        for level, low, closed, high, exact, feasible in levels
    ]
    (claim,) = envelopes.section(rows, Settings()).claims
    assert (measured in claim.measured, claim.reproduced) == (True, verdict)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, [True, True, True]),
        ({0: {"unreachable": 1}}, [False, True, True]),
        ({1: {"unreachable": 1}}, [False, True, False]),
        ({1: {"fail_congruence": 1}}, [True, True, False]),
        ({2: {"fail_congruence": 0}, 3: {"reachable_but_rejected": 1}}, [True, False, False]),
    ],
)
def test_the_verdicts_on_the_lattice(changes, expected, monkeypatch):
    monkeypatch.setattr(lattice, "_picture", lambda *drawn: drawn)
    counts = [("6 5 4", 2, 0, 0), ("6 5 4", 3, 0, 0), ("8 5 2", 3, 1, 0), ("25 18 15 12", 3, 0, 7)]
    rows = [
        {"ladder": ladder, "m": m, "pass_prefix": 1200, "fail_congruence": residue, "reachable": 9}
        | {"unreachable": holes, "reachable_but_rejected": 0}
        | changes.get(at, {})
        for at, (ladder, m, residue, holes) in enumerate(counts)
    ]
    section = lattice.section(rows, Settings())
    assert verdicts(section.claims) == expected
    assert section.table.rows[3] == ("25 18 15 12", "3", "1,200", "0", "9", "7")
    assert list(section.table.numeric) == [1, 2, 3, 4, 5]
    if not changes:
        assert section.claims[2].measured.endswith("the congruence removes 0 and 1.")
        assert [drawn[1:3] for drawn in section.pictures] == [
            ((6, 5, 4), 3),  # the two of the claim
            ((8, 5, 2), 3),
            ((2, 1, 0), 1),  # "one Borda ballot"
            ((25, 18, 15), 2),  # "Formula 1's top three"
        ]


def test_the_picture_of_a_lattice():
    """Ballots give the orders of 420. 222 is a hole, and 411, 330 and 321 have odd parts."""
    figure = lattice._picture("", (4, 2, 0), 1, "").figure
    axes = figure.axes[0]
    reached, holes, odd = ({*map(tuple, dots.get_offsets().tolist())} for dots in axes.collections)
    assert reached == {(4, 6), (4, 4), (2, 6), (2, 2), (0, 4), (0, 2)}
    assert (holes, len(odd)) == ({(2, 4)}, 3 + 3 + 6)
    assert {*map(tuple, axes.patches[0].get_xy().tolist())} == reached
    assert legend_labels(figure) == ["reachable", "passes the test, unreachable", "wrong residue"]
    figure = lattice._picture("", (1, 0, 0), 1, "").figure
    assert legend_labels(figure) == ["reachable"]
    assert has_whole_ticks(figure.axes[0].xaxis)

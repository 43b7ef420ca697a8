"""Random fields under each method, against closed forms."""

import math
from statistics import NormalDist

from fields_case import FieldCase, averaged, line, study_of, weighted_std
from harness import SAMPLES, Phi, normal, numbers

PLANE = line([30, 18], size=[12, 6], theta=[8, 2], correlation="markov_separable")
PLANE_VARIANCE = 4 * averaged(12, 8) * averaged(6, 2)


def loaded(field, **more):
    return study_of("mean(E) - S", field, variables={"S": normal(7, 1)}, **more)


def lognormal_line(**keys):
    return line(dist="lognormal", std=None, **{"cov": 1, **keys})


class Methods(FieldCase):
    def test_every_method_finds_the_pf_of_an_average(self):
        study, beta = loaded(line()), 3 / math.sqrt(4 * averaged(8, 4) + 1)
        for method in ("mvfosm", "fosm", "form", "sorm"):
            result = self.result(study, "--method", method)
            self.assertAlmostEqual(result["beta"], beta, delta=1e-5, msg=method)
        for method in ("mc", "lhs", "is", "subset", "directional", "auto"):
            with self.subTest(method):
                one, three = (
                    self.result(study, "--method", method, "--cov", 0.05, "--jobs", jobs)
                    for jobs in (1, 3)
                )
                self.assert_sampled(one, Phi(-beta))
                self.assertEqual(one, three)

    def test_every_generator_gives_it_on_a_plane(self):
        beta = 3 / math.sqrt(PLANE_VARIANCE + 1)
        for generator in ("las", "cholesky", "kl", "fft"):
            with self.subTest(generator):
                study = loaded({**PLANE, "generator": generator})
                result = self.form(study, "--starts", 1)
                self.assertAlmostEqual(result["beta"], beta, delta=1e-4)
                self.assertEqual(result["warnings"], [])
                self.assertEqual(result["fields"]["E"]["generator"], generator)
                one, three = (self.mc(study, 1000, "--jobs", jobs) for jobs in (1, 3))
                std = one["limit_states"]["g"]["statistics"]["std"]
                self.assertAlmostEqual(std * beta / 3, 1, delta=4 / math.sqrt(2000))
                self.assertEqual(one, three)

    def test_methods_that_keep_their_points_take_long_ones(self):
        study, pf = loaded(line(80, size=8)), Phi(-3 / math.sqrt(4 * averaged(8, 4) + 1))
        for method in ("is", "subset", "lhs"):
            self.assert_sampled(self.result(study, "--method", method, "--cov", 0.08), pf)

    def test_a_field_is_one_entry_in_the_result(self):
        variance = 4 * averaged(8, 4)
        share = variance / (variance + 1)
        mode = self.form(loaded(line()))["limit_states"]["g"]
        self.assert_values(mode["importance"], [1 - share, share], 1e-6)
        self.assert_values(mode["alpha"], [-math.sqrt(1 - share), math.sqrt(share)], 1e-6)
        self.assertIsNone(mode["partial_factors"]["E"])
        x = mode["design_point"]["x"]
        self.assertAlmostEqual(sum(x["E"]) / 8, 10 - 3 * share, delta=1e-6)
        spearman = self.mc(loaded(line()), 20000)["limit_states"]["g"]["statistics"]["spearman"]
        self.assertEqual(list(spearman), ["S", "E"])
        rho = 6 / math.pi * math.asin(math.sqrt(share) / 2)
        self.assertAlmostEqual(spearman["E"]["rho"], rho, delta=0.015)

    def test_a_method_that_cannot_cope_says_what_can(self):
        study = loaded(line(16384, generator="las"))
        self.assert_says(self.form(study, code=2), "16,384 standard normals", '"kl"', "mc")
        result = self.result(study, "--samples", 5)
        self.assertEqual(result["method"], "mc")
        self.assert_warns(result, "only Monte Carlo")

    def test_a_short_series_is_warned_of(self):
        result = self.form(loaded(line(generator="kl", terms=1)))
        self.assertEqual(result["fields"]["E"]["normals"], 1)
        self.assert_warns(result, f"keeps {100 * result['fields']['E']['variance_kept']:.1f}%")

    def test_a_poor_subdivision_is_warned_of(self):
        field = line([96, 96], size=[24, 24], theta=1, generator="las")
        self.assert_warns(self.check(loaded(field, method="mc")), "fft is exact")

    def test_a_sweep_may_change_the_grid(self):
        sweep = {"over": {"n": [4, 16]}}
        rows = self.form(loaded(line("n"), constants={"n": 8}, sweep=sweep))["sweep"]["rows"]
        betas = [3 / math.sqrt(4 * averaged(n, 4) + 1) for n in (4, 16)]
        self.assert_values([row["beta"] for row in rows], betas, 1e-6)
        self.assertEqual(list(rows[0]["importance"]), ["S", "E"])


class Distributions(FieldCase):
    def test_a_cell_is_its_average_put_through_the_marginal(self):
        z, cut = -2 * math.sqrt(averaged(1, 4)), Phi(-1)
        bounded = {"dist": "tanh", "mean": None, "std": None, "lower": 10, "upper": 40, "s": 5}
        for field, value in [
            (lognormal_line(), 10 / math.sqrt(2) * math.exp(math.sqrt(math.log(2)) * z)),
            (line(**bounded), 25 + 15 * math.tanh(5 * z / (2 * math.pi))),
            (line(truncate=[8, None]), 10 + 2 * NormalDist().inv_cdf(cut + (1 - cut) * Phi(z))),
        ]:
            study = study_of(f"E[5] - {value}", field)
            self.assertAlmostEqual(self.form(study)["beta"], 2, delta=1e-6)
            self.assert_sampled(self.mc(study, 20000), Phi(-2))

    def test_a_geometric_mean_of_lognormal_cells_is_lognormal(self):
        beta = math.log(10 / math.sqrt(2) / 2) / math.sqrt(math.log(2) * averaged(8, 4))
        study = study_of("exp(mean(log(E))) - 2", lognormal_line())
        self.assertAlmostEqual(self.form(study)["beta"], beta, delta=1e-6)

    def test_second_moment_methods_take_the_cells_own_moments(self):
        variance = math.log(2) * averaged(1, 4)
        mean = 10 / math.sqrt(2) * math.exp(variance / 2)
        result = self.result(study_of("E[2] - 1", lognormal_line()), "--method", "mvfosm")
        beta = (mean - 1) / (mean * math.sqrt(math.expm1(variance)))
        self.assertAlmostEqual(result["beta"], beta, delta=1e-6)

    def test_the_mean_grows_from_the_surface_down(self):
        field = line([2, 3, 4], size=[2, 3, 8], mean="10 + 3*depth", correlation="markov_separable")
        margins = {"top": "E[5]", "next": "E[6]", "all": "mean(E)", "most": "max(E)"}
        result = self.check({"fields": {"E": field}, "limit_states": margins})
        self.assert_values(result["at_means"]["limit_states"], [13, 19, 22, 31], 1e-12)
        self.assertEqual(result["fields"]["E"]["mean"], [13, 19, 25, 31])
        std = 2 * averaged(1, 4) * math.sqrt(averaged(2, 4))
        self.assertAlmostEqual(
            self.form(study_of("E[23] - 28", field))["beta"], 3 / std, delta=1e-6
        )

    def test_two_fields_are_correlated_as_their_points_are(self):
        log_variance, pearson = math.log(2), 0.6
        rho = math.log(1 + pearson) / log_variance
        study = {
            "fields": {"a": lognormal_line(), "b": lognormal_line(mean=2)},
            "variables": {"p": normal(0, 0.3), "q": normal(0, 0.3)},
            "correlation": [["a", "b", pearson], ["p", "q", -0.5]],
            "limit_states": {"g": "log(a[2]/b[3]) + p + q"},
        }
        own = averaged(1, 4)
        between = (weighted_std([1, 1]) ** 2 / 4 - 2 * own) / 2
        beta = math.log(5) / math.sqrt(2 * log_variance * (own - rho * between) + 0.09)
        result = self.form(study)
        self.assertAlmostEqual(result["beta"], beta, delta=1e-6)
        importance = result["limit_states"]["g"]["importance"]
        self.assertAlmostEqual(importance["a"], importance["b"], delta=1e-6)
        self.assert_sampled(self.mc(study, 30000), Phi(-beta))
        self.assertAlmostEqual(self.check(study)["correlation"][0]["normal"], rho, delta=1e-9)

    def test_the_least_of_independent_cells(self):
        study = study_of("min(E) - 9.9", line(4, theta=1e-3))
        pf = 1 - Phi(0.1 / (2 * math.sqrt(averaged(1, 1e-3)))) ** 4
        result = self.mc(study, 20000)
        self.assert_sampled(result, pf)
        self.assert_warns(result, "so large beside theta")
        study["limit_states"]["g"] = "-max(-E) - 9.9"
        self.assertEqual(numbers(self.mc(study, 20000)), numbers(result))

    def test_a_field_without_spread_is_constant(self):
        result = self.form(loaded(line(std=0, mean="6 + depth")))
        self.assertAlmostEqual(result["beta"], 3, delta=1e-9)
        self.assertEqual(result["fields"]["E"]["normals"], 0)

    def test_defines_may_read_cells(self):
        result = self.mc(study_of("step + 9", define={"step": "E[1] - E[0]"}), 20000)
        self.assertAlmostEqual(
            result["responses"]["step"]["std"], weighted_std([-1, 1]), delta=0.03
        )

    def test_the_samples_hold_at_their_means(self):
        pile = self.check(SAMPLES / "fields/pile_shaft.json")["at_means"]["limit_states"]
        capacity = math.pi * (0.6 * 12 * 0.7 * 43 + 9 * (25 + 3 * 11.875) * 0.09)
        self.assertAlmostEqual(pile["bearing"], capacity - 350, delta=1e-9)
        block = self.check(SAMPLES / "fields/soil_block.json")["at_means"]["limit_states"]
        strength = 25 + 190 * math.tan(math.radians(25))
        self.assertAlmostEqual(block["sliding"], 30 * strength - 1500, delta=1e-6)


class BadInput(FieldCase):
    def test_a_bad_field_is_refused_with_its_mend(self):
        for keys, part in [
            ({"theta": None}, '"theta" is missing'),
            ({"theta": 0}, "positive length"),
            ({"theta": [1, 2]}, "1 axis"),
            ({"cells": [4, 4], "size": 3}, "2 axes"),
            ({"cells": 2.5}, "whole number"),
            ({"cells": [2] * 4}, "two or three"),
            ({"cells": [3000, 3000], "size": [1, 1]}, "coarser grid"),
            ({"tehta": 1}, '"theta"'),
            ({"correlation": "markow"}, "markov"),
            ({"generator": "turning"}, "las, cholesky, kl, fft"),
            ({"cells": [2] * 3, "size": [1] * 3, "generator": "las"}, "use fft"),
            ({"cells": 6000, "generator": "cholesky"}, "use fft"),
            ({"terms": 3}, '"generator": "kl"'),
            ({"generator": "kl", "terms": 9}, "from 1 to 8"),
            ({"generator": "kl", "variance_kept": 95}, "0.95"),
            ({"dist": "lognormal", "mean": "3 - depth"}, "at depth 3.5"),
            ({"mean": "mean(E)"}, "only constants"),
        ]:
            with self.subTest(keys):
                self.assert_says(self.check(study_of("E[0]", line(**keys)), code=2), "E", part)
        study = study_of("E[0]", line(mean="depth"), constants={"depth": 8})
        self.assert_says(self.check(study, code=2), "rename")

    def test_a_bad_expression_is_refused_with_its_mend(self):
        for g, part in [
            ("2*E - 1", "mean(E)"),
            ("min(E, 3)", "mean(E)"),
            ("E[8]", "from 0 to 7"),
            ("E[0.5]", "whole number"),
            ("E[S]", "cannot be random"),
            ("E[0", "']'"),
            ("mean(S)", "no field"),
            ("mean(E, E)", "one field"),
            ("mean(E*F)", "different cells"),
            ("mean(E*G)", "different cells or sizes"),
            ("mean(index(S))", "its name"),
        ]:
            with self.subTest(g):
                study = study_of(g, variables={"S": normal()})
                study["fields"]["F"] = line([2, 4], size=[1, 1])
                study["fields"]["G"] = line(size=40)
                self.assert_says(self.check(study, code=2), part)

    def test_only_alike_fields_are_paired(self):
        for other, part in [
            (line(theta=5), "made alike"),
            (line(generator="fft"), "made alike"),
            (lognormal_line(cov="0.1 + depth/4"), "changes with depth"),
            (lognormal_line(cov=2.9), "admit only"),
        ]:
            study = study_of("E[0]", correlation=[["E", "F", 0.7]])
            study["fields"]["F"] = other
            self.assert_says(self.check(study, code=2), part)
        study = study_of("E[0]", variables={"S": normal()}, correlation=[["S", "E", 0.5]])
        self.assert_says(self.check(study, code=2), "cannot be paired with a variable")

"""What plug-ins draw, and models that are like others."""

from harness import Case, normal, numbers


def painted(config=None, x="u", **keys):
    model = {"plugin": "painter", "config": config or {}, "inputs": {"x": x}, **keys}
    return {"variables": {"u": normal(1, 1)}, "models": {"m": model}, "method": "form"}


class Drawings(Case):
    def figures(self, study, *flags, **options):
        return self.result(study, "--out", "out", *flags, **options)["drawings"]

    def test_they_are_made_only_on_request_and_change_no_number(self):
        plain, drawn = self.result(painted()), self.result(painted(), "--out", "out")
        (figure,) = drawn.pop("drawings")
        self.assertEqual(numbers(plain)["calls"], numbers(drawn)["calls"])
        self.assertEqual(plain["limit_states"], drawn["limit_states"])
        self.assertNotIn("drawings", plain)
        self.assertEqual(figure["cells"], dict(label="E", x=[0, 1, 2], y=[0, 1], values=[7, None]))
        self.assertEqual((figure["model"], figure["shapes"][0]["share"]), ("m", 1))

    def test_the_point_is_the_design_point_or_else_the_means(self):
        for figures, place, x in (
            (self.figures(painted()), "design point", 3),
            (self.figures(painted(isolate=True)), "design point", 3),
            (self.figures(painted(), "--method", "mc", "--samples", 100), "means", 1),
            (self.figures(painted(), command="check"), "means", 1),
        ):
            self.assertEqual(figures[0]["at"], place)
            self.assertAlmostEqual(figures[0]["shapes"][0]["x"][1], x, places=5)

    def test_a_sweep_draws_its_least_safe_row(self):
        study = {**painted(x="u + d"), "constants": {"d": 0}, "sweep": {"over": {"d": [0, 1, -1]}}}
        (figure,) = self.figures(study, "--method", "mc", "--samples", 1000)
        self.assertEqual(figure["shapes"][0]["x"][1], 2)

    def test_a_model_that_reads_another_is_drawn_with_its_output(self):
        study = painted({"first": 1, "kept": 2})
        study["models"]["n"] = {"like": "m", "config": {"first": 3}, "inputs": {"x": "m.g/4"}}
        _, second = self.figures(study, command="check")
        self.assertEqual(second["shapes"][0]["x"][1], 0.5)
        self.assertEqual(second["title"], '{"kept":2,"first":3}')

    def test_a_bad_drawing_costs_only_a_warning(self):
        for word, part in (
            ("nan", "not finite"),
            ("output", "output does not exist"),
            ("figureless", "before any figure"),
            ("sizeless", "its size"),
            ("decline", "declined"),
            ("crash", "signal 6"),
        ):
            result = self.result(painted({word: 1}, isolate=word == "crash"), "--out", "out")
            self.assertAlmostEqual(result["beta"], 2, places=5)
            self.assertNotIn("drawings", result)
            self.assert_warns(result, part)

    def test_like_needs_a_plug_in(self):
        for like, part in (("mm", 'did you mean "m"'), ("n", 'not a model with a "plugin"')):
            study = painted()
            study["models"]["n"] = {"like": like}
            self.assert_says(self.result(study, code=2), part)

"""The two checks that RS Part IV and the MODU Code have in common."""

from onboard.loads.coefficients import WindRules
from onboard.result import Criterion
from onboard.rules.all_round import Check
from onboard.rules.criterion import Rule
from onboard.rules.heeled import Heeled
from onboard.rules.levers import Levers


def area_ratio(rule: Rule, rules: WindRules, least: float, moored_too: bool) -> Check:
    """Both areas run from upright to the lesser of downflooding and the second intercept."""

    def measure(heeled: Heeled) -> Criterion:
        levers = heeled.levers(rules)
        limit = levers.limit_angle()
        opening = heeled.opening if limit == levers.floods_at else None
        return rule.at_least(levers.area_ratio(limit), least, opening=opening)

    return Check(rule, measure, moored_too)


def positive_range(rule: Rule, rules: WindRules, moored_too: bool) -> Check:
    def measure(heeled: Heeled) -> Criterion:
        def judge(levers: Levers) -> Criterion:
            if ends := levers.positive_range():
                (_, at_rest), (_, lost) = map(heeled.righting.leaning, ends)
                return rule.at_least(abs(lost - at_rest), 0.0)
            return rule.failed(
                "The righting moment is lost before it matches the wind's", value=0.0, limit=0.0
            )

        return heeled.levers(rules).so_far(judge)

    return Check(rule, measure, moored_too)

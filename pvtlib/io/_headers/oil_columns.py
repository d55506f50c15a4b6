"""The columns of a table of oils, by the ideas that their headers must and may hold."""

from collections.abc import Mapping, Sequence

from pvtlib.io._headers.terms import Terms, terms_of, words
from pvtlib.io._headers.vocabulary import Meaning, Vocabulary
from pvtlib.quantities import NAME_COLUMNS, QUANTITIES
from pvtlib.units import DENSITY_UNITS, Unit

MARK = "bubble_point_mark"
LABELS = (*NAME_COLUMNS, "basis", MARK)
# A value of these may look usual in a field unit and in a metric one.
EASILY_MISTAKEN = ("pressure", "temperature", "gas_oil_ratio")

_RS_MAY = "gas oil ratio solution solubility differential flash total"
_BO_MAY = "oil formation differential flash"
_DENSITY = "density | mass specific"
_LIVE = "oil live reservoir fluid"
_STOCK_TANK = "oil tank dead residual standard gravity specific"

# A header must hold the ideas of one alternative, and may hold those of the third entry, but no
# others. The first rule that fits is taken. A lower number is a surer match.
_RULES = (
    ("sample", "sample", "", 0),
    ("sample", "sample id | sample name | sample number", "oil fluid", 1),
    ("sample", "id", "", 2),
    ("sample", "number", "", 3),
    ("sample", "name", "", 4),
    ("sample", "fluid", "", 5),
    ("sample", "oil", "", 6),
    ("sample", "sample | id | name | number", "oil fluid", 7),
    ("well", "well", "", 0),
    ("well", "well", "name", 1),
    ("well", "well", "id", 2),
    ("well", "well", "number", 3),
    ("basis", "basis", "", 0),
    ("api", "api", f"{_STOCK_TANK} degrees density", 0),
    ("api", "oil gravity | tank gravity | residual gravity | oil specific density", _STOCK_TANK, 1),
    ("api", "density tank | density dead | density residual", _STOCK_TANK, 1),
    ("api", "density oil standard", _STOCK_TANK, 1),
    ("gas_gravity", "gas gravity | gas specific density", "specific air", 0),
    ("gas_gravity", "gas gravity | gas specific density", "specific air solution total", 1),
    ("gas_gravity", "gas gravity separator", "specific", 2),
    ("gas_gravity", "gas density air", "", 1),
    ("stage_gas_gravity", "gas gravity stage", "specific", 0),
    ("temperature_f", "temperature", "reservoir", 0),
    ("temperature_f", "temperature formation | temperature oil", "", 1),
    ("pb_psia", "bubble", "pressure gauge", 0),
    ("pb_psia", "bubble pressure", "oil gas", 1),
    ("pressure_psia", "pressure", "reservoir gauge", 0),
    ("pressure_psia", "pressure stage", "", 1),
    ("rs_scf_stb", "solubility | solution gas", _RS_MAY, 0),
    ("rs_scf_stb", "gas oil ratio | gas factor", _RS_MAY, 1),
    ("rsb_scf_stb", "bubble solubility | bubble gas oil ratio", f"{_RS_MAY} pressure", 0),
    ("rsb_scf_stb", "bubble solution gas", f"{_RS_MAY} pressure", 0),
    ("rsb_scf_stb", "initial solubility | initial gas oil ratio", _RS_MAY, 3),
    ("separator_rsb_scf_stb", "separator solubility bubble", _RS_MAY, 0),
    ("separator_rsb_scf_stb", "separator gas oil ratio total", _RS_MAY, 1),
    ("bo_rb_stb", "volume factor", f"{_BO_MAY} undersaturated", 0),
    ("bo_rb_stb", "volume factor reservoir", f"{_BO_MAY} pressure", 1),
    ("bo_rb_stb", "oil volume specific", "differential factor", 1),  # relative oil volume
    ("bob_rb_stb", "volume factor bubble", f"{_BO_MAY} pressure", 0),
    ("separator_bob_rb_stb", "volume factor bubble separator", f"{_BO_MAY} pressure", 0),
    ("co_per_psi", "compressibility", "oil undersaturated", 0),
    ("co_per_psi", "compressibility oil factor", "", 1),
    ("mu_od_cp", "viscosity dead", "oil kinematic", 0),
    ("mu_od_cp", "viscosity tank | viscosity residual", "oil kinematic", 1),
    ("mu_ob_cp", "viscosity bubble", "oil kinematic", 0),
    ("mu_ob_cp", "viscosity bubble", f"{_LIVE} pressure kinematic", 1),
    ("mu_o_cp", "viscosity", "oil undersaturated kinematic", 0),
    ("mu_o_cp", "viscosity", f"{_LIVE} kinematic", 1),
    ("mu_o_cp", "viscosity reservoir pressure", _LIVE, 1),
    ("rho_ob_lb_ft3", "density bubble", f"{_LIVE} pressure", 0),
    ("rho_o_lb_ft3", "density oil live", "", 0),
    ("rho_o_lb_ft3", "density oil | mass specific oil", f"{_LIVE} undersaturated", 1),
    ("rho_o_lb_ft3", _DENSITY, _LIVE, 2),
    ("separator_pressure_psia", "pressure separator", "gauge", 0),
    ("separator_temperature_f", "temperature separator", "", 0),
    ("gas_tc_f", "temperature critical", "gas", 0),
    ("oil_molecular_weight", "oil molecular weight | tank molecular weight", "oil tank dead", 0),
)
_PARSED_RULES = [
    (name, Terms(must.split()), Terms(f"{must} {may}".split()), doubt)
    for name, alternatives, may, doubt in _RULES
    for must in alternatives.split("|")
]
# If two headers could be one quantity, the one without these words is preferred.
_LESS_LIKELY = {"measured", "kinematic"}
_NAMES = dict.fromkeys([*(name for name, *_ in _RULES), "field", MARK], "")


# Headers that may mean the field, likeliest first. They are kept out of the rules, since
# "Reservoir" may be only the start of a header such as "Reservoir temperature".
_FIELD_WORDS = words(
    "field oilfield campo месторождение reservoir yacimiento reservorio reservatorio пласт "
    "formation formacion formacao region regiao регион"
)
_BESIDE_A_FIELD = set(words("oil name id no number code nombre nome of de del do"))


def field_position(headers: Mapping[int, str]) -> int | None:
    """Which of these columns names each oil's field, reservoir, formation or region."""
    found = []
    for position, header in headers.items():
        own = set(words(header)) - _BESIDE_A_FIELD
        if own and own.issubset(_FIELD_WORDS):
            found.append((min(map(_FIELD_WORDS.index, own)), position))
    return min(found)[1] if found else None


class _OilVocabulary(Vocabulary):
    def meaning(self, parts: Sequence[str]) -> Meaning | None:
        if not (terms := terms_of(parts)):
            return None
        # "Saturation" alone is as likely the water's, and Tc a temperature in Celsius.
        if terms == {"bubble"} and not "".join(parts).startswith("bub"):
            return None
        if "critical" in terms and "gas" not in terms and "pseudo" not in "".join(parts):
            return None
        for name, must, may, doubt in _PARSED_RULES:
            if must <= (terms if name in LABELS else terms - {"measured"}) <= may:
                return Meaning(name, doubt + 2 * len(terms & _LESS_LIKELY), terms)
        return None

    def units(self, name: str) -> tuple[Unit, ...]:
        return super().units(name) + DENSITY_UNITS.get(self.dimensions.get(name, ""), ())


OILS = _OilVocabulary(
    _NAMES,
    {name: QUANTITIES[name].dimension for name in _NAMES if name not in LABELS},
    "api, gas_gravity, temperature_f, rsb_scf_stb and pb_psia",
)

# Each property at a row's pressure, and the same at the bubble point.
AT_BUBBLE_POINT = {
    "rs_scf_stb": "rsb_scf_stb",
    "bo_rb_stb": "bob_rb_stb",
    "mu_o_cp": "mu_ob_cp",
    "rho_o_lb_ft3": "rho_ob_lb_ft3",
}

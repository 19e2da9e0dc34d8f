"""The coordinates that a line is written in, with the other systems' variables and unit vectors expressed in them."""

from dataclasses import dataclass

import sympy as sp

from derivations.physics import nodes
from derivations.physics.problem import POSITIONS, Problem, name_of, names_in
from derivations.physics.vector_calculus import Coordinates

_AZIMUTHS = ("phi", "varphi")
SYSTEM_OF_REGION = {
    **dict.fromkeys(("sphere", "ball"), "spherical"),
    **dict.fromkeys(("circle", "disk"), "cylindrical"),
    "cube": "cartesian",
}


@dataclass(frozen=True)
class Frame:
    """A system of coordinates, and what each spatial name means in it."""

    name: str
    coordinates: Coordinates
    #: Coordinates of other systems, and position vectors, by name.
    places: dict[str, sp.Expr | sp.Matrix]
    #: The unit vector of each coordinate of this or another system.
    directions: dict[str, sp.Matrix]
    conditions: tuple[sp.Basic, ...]

    @property
    def axes(self) -> list[str]:
        """The names of its own coordinates."""
        return [variable.name for variable in self.coordinates.variables]

    @property
    def spatial(self) -> set[str]:
        """All names that say where a point is."""
        return {*self.axes, *self.places}


def frames_of(problem: Problem) -> list[Frame]:
    """The frames that a problem may be meant in, the likeliest first. r̂ beside ẑ may be spherical or cylindrical."""
    whole = problem.whole
    bases = {basis.args[0].name for basis in whole.atoms(nodes.Basis)}
    has_del = whole.has(nodes.Del)
    axes = bases | ({name_of(rate.args[1]) for rate in whole.atoms(nodes.Rate)} if has_del else set())
    operands = [part.args[-1] for part in whole.atoms(nodes.Del)]
    fields = {name_of(operand) for operand in operands}
    names = names_in(whole)
    seen = axes | (names_in(*operands) - fields) & {"r", "theta"}
    said = problem.setting.kinds.get("coordinates", "").lower().split()
    shapes = {integral.args[2][0].name for integral in whole.atoms(nodes.Over) if not integral.args[2].is_Atom}
    said = [SYSTEM_OF_REGION[shape] for shape in shapes] or said
    if "cartesian" in said:
        seen &= {"r"} - axes
    is_round = "cylindrical" in said or "polar" in said
    radius = next(
        (name for name in ("rho", "varrho", "s") if name in axes or (is_round and name in names - fields)), "r"
    )
    azimuth = next((name for name in _AZIMUTHS if name in names | axes and (name in axes or name not in fields)), "φ")
    has_position = has_del or bool(bases) or whole.has(nodes.Over)
    positions = [name for name in POSITIONS if name in names and has_position and (name[0] == "r" or has_del)]
    positions = [name for name in positions if has_del or not whole.has(nodes.Rate)]
    if is_round or "spherical" in said:
        kinds = ["spherical"] * ("spherical" in said or "cylindrical" not in said) + ["cylindrical"] * is_round
    elif radius != "r":
        kinds = ["spherical" if {"theta", azimuth} <= axes else "cylindrical"]
    elif axes & {"x", "y"} and "theta" not in axes and not axes & {*_AZIMUTHS} and "theta" not in names:
        kinds = []
    else:
        kinds = ["spherical", "cylindrical"] * bool(seen & {"r", "theta", *_AZIMUTHS})
        kinds = kinds[: 1 if "theta" in names | axes and azimuth in names | axes else 2]
        kinds = kinds[:: -1 if "z" in names | axes and "theta" not in names | axes else 1]
    frames = [
        _spherical(radius if radius in axes else "r", *_polar_and_azimuth(whole, azimuth), positions)
        if kind == "spherical"
        else _cylindrical(radius, "theta" if azimuth == "φ" and "theta" in names | axes else azimuth, positions)
        for kind in kinds
    ]
    is_plain = not frames or (not shapes and "r" not in seen and axes <= {"x", "y", "z", "t"})
    return frames + [_cartesian(positions, "r" in seen or bool(positions), has_position)] * is_plain


def _cartesian(positions: list[str], has_radius: bool, has_position: bool) -> Frame:
    x, y, z = sp.symbols("x y z" if has_position else "x′ y′ z′")
    place, radius = sp.Matrix([x, y, z]), sp.sqrt(x**2 + y**2 + z**2)
    places = dict.fromkeys(positions, place) | ({"r": radius} if has_radius else {})
    directions = {name: sp.eye(3)[:, axis] for axis, name in enumerate("xyz")} | {"r": place / radius}
    return Frame("Cartesian", Coordinates.cartesian(x, y, z), places, directions, tuple(map(sp.Q.real, (x, y, z))))


def _cylindrical(radius: str, azimuth: str, positions: list[str]) -> Frame:
    rho, phi, z = sp.Symbol(radius), sp.Symbol(azimuth), sp.Symbol("z")
    cos, sin = sp.cos(phi), sp.sin(phi)
    places = {"x": rho * cos, "y": rho * sin} | dict.fromkeys(positions, sp.Matrix([rho, 0, z]))
    directions = {name: sp.eye(3)[:, axis] for axis, name in enumerate((radius, azimuth, "z"))}
    directions |= {"x": sp.Matrix([cos, -sin, 0]), "y": sp.Matrix([sin, cos, 0])}
    conditions = (rho > 0, sp.Q.real(phi), sp.Q.real(z))
    return Frame("cylindrical", Coordinates.cylindrical(rho, phi, z), places, directions, conditions)


def _polar_and_azimuth(whole: sp.Basic, phi: str) -> tuple[str, str]:
    """Books on calculus have φ for the polar angle, which shows where they divide by its sine."""
    divisors = sp.Tuple(*(power.base for power in whole.atoms(sp.Pow) if power.exp.is_negative))
    is_polar = any(name_of(sine.args[0]) == phi for sine in divisors.atoms(sp.sin))
    has_usual_sine = any(name_of(sine.args[0]) == "theta" for sine in whole.atoms(sp.sin))
    return (phi, "theta") if is_polar and not has_usual_sine else ("theta", phi)


def _spherical(radius: str, polar: str, azimuth: str, positions: list[str]) -> Frame:
    r, theta, phi = map(sp.Symbol, (radius, polar, azimuth))
    sin, cos = sp.sin(theta), sp.cos(theta)
    directions = {name: sp.eye(3)[:, axis] for axis, name in enumerate((radius, polar, azimuth))}
    directions |= {
        "x": sp.Matrix([sin * sp.cos(phi), cos * sp.cos(phi), -sp.sin(phi)]),
        "y": sp.Matrix([sin * sp.sin(phi), cos * sp.sin(phi), sp.cos(phi)]),
        "z": sp.Matrix([cos, -sin, 0]),
    }
    places = {name: r * directions[name][0] for name in "xyz"} | dict.fromkeys(positions, sp.Matrix([r, 0, 0]))
    conditions = (r > 0, theta > 0, theta < sp.pi, sp.Q.real(phi))
    return Frame("spherical", Coordinates.spherical(r, theta, phi), places, directions, conditions)

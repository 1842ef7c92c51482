"""What to do at each step of a construction, and why, in English and Japanese."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from wadati.errors import InputError

TEXTS: dict[str, dict[str, tuple[str, str]]] = {
    "en": {
        "stations": (
            "Mark the stations and their S-P times.",
            "S falls further behind P with every kilometre, so S-P measures distance.",
        ),
        "correction": (
            "Correct each S-P time τ to {unit} × sinh(τ ÷ {unit}), and from here on use only the "
            "corrected times. In seconds: {times}.",
            "Speed grows with depth, so S-P falls short of being proportional to straight-line "
            "distance; the correction, whose constant is 2 (vp/vs − 1) ÷ g, restores that.",
        ),
        "circle": (
            "Draw a circle of radius {k} × {time} = {radius} km about {a}.",
            "The source is this far from the station, on a hemisphere whose rim is the circle.",
        ),
        "apollonius": (
            "On the line from {b} through {a}, mark the centre {offset} km beyond {a}, and draw "
            "a circle of radius {radius} km.",
            "Whatever k is, the distances to {a} and {b} are as {time} to {other}, and all such "
            "points lie on one hemisphere.",
        ),
        "bisector": (
            "Draw the perpendicular bisector of {a} and {b}.",
            "Equal times mean equal distances, so the source lies beneath this line.",
        ),
        "chords": (
            "Join the two crossings of each pair of circles.",
            "Two hemispheres meet in an upright semicircle, which from above is the common chord.",
        ),
        "epicentre": (
            "Mark the epicentre where the common chords meet.",
            "The source is on all three hemispheres, so it lies beneath every chord.",
        ),
        "depth": (
            "In the smallest circle, draw the chord through the epicentre at right angles to the "
            "radius. Half its length is the depth.",
            "The hemisphere's upright section on that chord is a semicircle, with the source at "
            "its lowest point.",
        ),
        "k": (
            "Find the distance from {a} to the source by Pythagoras, and divide it by the S-P "
            "time to get k.",
            "With the source found, k is the only unknown left in Omori's formula.",
        ),
        "k in a gradient": (
            "Find the distance from {a} to the source by Pythagoras, and divide it by the "
            "corrected time, {time} s, to get k. With the depth h and g = {gradient}, the P speed "
            "at the surface is √(({excess} k)² + (gh ÷ 2)²) − gh ÷ 2.",
            "Distance is k times the corrected time, and k (vp/vs − 1) is the geometric mean of "
            "the P speeds at the surface and at the source.",
        ),
        "meeting": (
            "Take the point where the circles meet as the epicentre.",
            "This treats the source as if it lay on the surface, so it errs for a deep one.",
        ),
    },
    "ja": {
        "stations": (
            "観測点と、その初期微動継続時間を地図に記す。",
            "S波は遠くへ行くほどP波より遅れるので、初期微動継続時間から距離がわかる。",
        ),
        "correction": (
            "各観測点の初期微動継続時間 τ を {unit} × sinh(τ ÷ {unit}) に補正し、"
            "以後は補正した時間だけを使う。単位は秒で、{times}。",
            "深いほど速度が大きいので時間は直線距離に比例しないが、"
            "定数を 2 (vp/vs − 1) ÷ g としたこの補正で比例するようになる。",
        ),
        "circle": (
            "大森公式により、{a}を中心に半径 {k} × {time} = {radius} km の円をかく。",
            "震源は観測点からこの距離にあるので、この円をふちとする地下の半球面上にある。",
        ),
        "apollonius": (
            "{b}から{a}へ引いた直線上で、{a}の先 {offset} km の点を中心に、"
            "半径 {radius} km の円をかく。",
            "kの値によらず、{a}と{b}までの距離の比は {time} : {other} で、"
            "そのような点は一つの半球面上に並ぶ。",
        ),
        "bisector": (
            "{a}と{b}を結ぶ線分の垂直二等分線を引く。",
            "時間が等しければ距離も等しいので、震源はこの直線の真下にある。",
        ),
        "chords": (
            "円を二つずつ選び、二つの交点を結んで共通弦を引く。",
            "二つの半球は鉛直な半円で交わり、それを真上から見たものが共通弦である。",
        ),
        "epicentre": (
            "共通弦の交点を震央とする。",
            "震源は三つの半球面が交わる点なので、三本の共通弦すべての真下にある。",
        ),
        "depth": (
            "最も小さい円で、中心と震央を結ぶ線に垂直な弦を、震央を通るように引く。"
            "その長さの半分が震源の深さである。",
            "この弦で半球を鉛直に切ると半円になり、震源はその最も深い点にある。",
        ),
        "k": (
            "三平方の定理で{a}から震源までの距離を求め、初期微動継続時間で割ってkを求める。",
            "震源が決まれば、大森公式でわからない量はkだけになる。",
        ),
        "k in a gradient": (
            "三平方の定理で{a}から震源までの距離を求め、補正した時間 {time} 秒で割ってkを求める。"
            "深さを h、g = {gradient} とすると、地表のP波速度は "
            "√(({excess} k)² + (gh ÷ 2)²) − gh ÷ 2 である。",
            "距離は補正した時間のk倍で、k (vp/vs − 1) は地表と震源でのP波速度の相乗平均である。",
        ),
        "meeting": (
            "円の交点を震央とする。",
            "震源が地表にあるとみなす方法なので、深い地震ではずれる。",
        ),
    },
}


def require_language(lang: str) -> None:
    if lang not in TEXTS:
        raise InputError(f"There is no language {lang!r}. Choose 'en' or 'ja'.")


@dataclass(frozen=True)
class Step:
    """One step of a construction, which can say what to do and why.

    Attributes
    ----------
    kind : str
        ``stations``, ``correction``, ``circle``, ``apollonius``, ``bisector``, ``chords``,
        ``epicentre``, ``depth``, ``k`` or ``meeting``.
    parts : tuple of str
        The names, in ``Construction.parts``, of what it adds to the figure.
    """

    kind: str
    parts: tuple[str, ...]
    _values: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    _wording: str = field(default="", repr=False, compare=False)
    """The key of its text, where that is not its kind."""

    def _say(self, lang: str, which: int) -> str:
        require_language(lang)
        return TEXTS[lang][self._wording or self.kind][which].format_map(self._values)

    def instruction(self, lang: str = "en") -> str:
        """What to do.

        Parameters
        ----------
        lang : {"en", "ja"}, default "en"
            English or Japanese.

        Returns
        -------
        str
            The instruction, with this step's own stations and numbers.
        """
        return self._say(lang, 0)

    def reason(self, lang: str = "en") -> str:
        """Why it works, in one sentence.

        Parameters
        ----------
        lang : {"en", "ja"}, default "en"
            English or Japanese.

        Returns
        -------
        str
            The reason, for a reader who knows school geometry.
        """
        return self._say(lang, 1)

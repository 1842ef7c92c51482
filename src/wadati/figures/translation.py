"""The plan view's words in Japanese."""

_JAPANESE = {
    "East (km)": "東（km）",
    "North (km)": "北（km）",
    "{} s": "{} 秒",
    "Circle {}": "{}の円",
    "Bisector {}": "{}の垂直二等分線",
    "Centre": "円の中心",
    "Common chord": "共通弦",
    "Radical axis": "根軸",
    "Where the chords meet": "共通弦の交点",
    "Epicentre": "震央",
    "Depth chord": "深さを測る弦",
    "depth\n{} km": "深さ\n{} km",
    "gap {} km": "すき間 {} km",
    "Depth {} km, k = {} km/s": "震源の深さ {} km、k = {} km/s",
    " (given)": "（既知）",
    "Depth {} km, k = {} km/s, surface P speed {} km/s": (
        "震源の深さ {} km、k = {} km/s、地表のP波速度 {} km/s"
    ),
    "Ushiyama’s plane method": "牛山の平面作図法",
    "Omori’s rule": "大森公式",
    "No solution. {}": "震源は求まらない。{}",
    "coincident": "二つの観測点が同じ場所にある。",
    "collinear": "観測点が一直線上にある。",
    "concyclic": "観測点が同一円周上にある。",
    "no-common-point": "円に共有点がない。",
}


def translate(english: str, lang: str, *values: str) -> str:
    """One of our own phrases, with its blanks filled."""
    return (_JAPANESE[english] if lang == "ja" else english).format(*values)

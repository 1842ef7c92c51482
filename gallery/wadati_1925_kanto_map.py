"""
Wadati (1925), the Kanto earthquakes on a map
=============================================

Each of the 15 events of the second appendix is constructed from three stations, with k = 8.26
km/s. The paper has no map, and the station positions are today's or approximate.
"""

from wadati import Station, construct
from wadati.figures import new_axes, plot_epicentres, save
from wadati.hypocentre import LocalFrame
from wadati.papers import load_table

readings = load_table("wadati-1925/kanto")
frame = LocalFrame(35.69, 139.76)

constructions = {}
for number in range(1, 16):
    stations = [
        Station(row.station, *frame.to_local(row.latitude, row.longitude), row.sp_s)
        for row in readings.where(event=f"kanto-{number:02}")
    ]
    constructions[str(number)] = construct(stations, k=8.26)

ax = new_axes(columns=2, aspect=0.95)
plot_epicentres(constructions, title="Kanto earthquakes of 1925, by their numbers", ax=ax)
save(ax, "wadati_1925_kanto_map.png")

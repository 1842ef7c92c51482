"""
Wadati (1925), the Kanto earthquakes on a map
=============================================

Each of the 15 events of the second appendix is constructed from three stations, with k = 8.26
km/s. The paper has no map, and the station positions are today's or approximate.
"""

from wadati import construct, load_example
from wadati.figures import new_axes, plot_epicentres, save

events = load_example("kanto-1925")
constructions = {str(number): construct(event, k=8.26) for number, event in enumerate(events, 1)}

ax = new_axes(columns=2, aspect=0.95)
plot_epicentres(constructions, title="Kanto earthquakes of 1925, by their numbers", ax=ax)
save(ax, "wadati_1925_kanto_map.png")

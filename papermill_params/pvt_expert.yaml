# title: From a composition to the oil's properties
# Surrogates of the equation of state, after the PVT Expert that Tyrakis (2016) describes.
notebook: pvt_expert
count: 2000  # of compositions to draw
hidden: 12  # neurons in the network's hidden layer
gmdh_layers: 8
seed: 0

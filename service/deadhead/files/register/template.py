"""A pump list to start from."""

# Each heading, and the note on it in a workbook.
NOTES = {
    "Tag": "The pump's tag.",
    "Pump type": "A positive-displacement pump has no shut-off head, and is refused.",
    "Shutoff head (ft)": "The head at zero flow. Or give the rated head and the shut-off ratio.",
    "Rated head (ft)": "Used only where the row has no shut-off head.",
    "Shutoff ratio": "Shut-off head / rated head. There is no default.",
    "Curve impeller (in)": "The impeller at which that head holds.",
    "Curve speed (rpm)": "The speed at which that head holds.",
    "Installed impeller (in)": "Only with the curve's impeller.",
    "Max speed (rpm)": "The highest that the driver can reach. Only with the curve's speed.",
    "Head tolerance (%)": "A test tolerance, added to the head.",
    "SG": "Of the heaviest liquid. Or give its density.",
    "Density (kg/m3)": "In place of the SG.",
    "Suction pressure (psig)": "The highest at the source. Or give the suction vessel's MAWP.",
    "Suction vessel MAWP (psig)": "For a vessel that is relieving. Needs a relief case or an accumulation.",
    "Relief case": "Sets the accumulation above the suction vessel's MAWP.",
    "Accumulation (%)": "In place of the relief case.",
    "Liquid height (ft)": "The highest level above the pump's centreline. A lift is negative.",
    "MAWP (psig)": "Of the item on the discharge side. With none, the row gets no verdict.",
    "Elevation (ft)": "Of that item, above the pump's centreline; not above grade or the sea.",
    "Hydrotest pressure (psig)": "Of that item.",
}
CHOICES = {
    "Pump type": ("centrifugal", "positive displacement"),
    "Relief case": ("single device", "multiple devices", "fire"),
}
ROWS = [
    "P-101,centrifugal,80,,,,,,,,1,,35,,,,,150,,",
    "P-205,centrifugal,310,,,,,,,,1.53,,12,,,,,150,,225",
    "P-310,centrifugal,250,,,,,,,,0.72,,,150,single device,,95,300,20,",
    "P-415,centrifugal,,120,1.4,11,1750,10.5,1800,10,,998,5,,,,,100,-5,",
]

"""Makes the bundled fonts from Inter's OpenType files: python subset.py FOLDER_WITH_THE_OTF_FILES"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable

UNICODES = (
    "20-7E,A0-17F,218-21B,384-3CE,400-45F,490-491,2010-2027,2030,2039-203A,20AC,2122,"
    "2190-2195,21D2,21D4,2205,2211-2212,221A,221E,2248,2260,2264-2265,2713"
)
HERE = Path(__file__).resolve().parent


def to_truetype(font):
    glyphs = font.getGlyphSet()
    glyf = newTable("glyf")
    glyf.glyphOrder, glyf.glyphs = font.getGlyphOrder(), {}
    for name in glyf.glyphOrder:
        pen = TTGlyphPen(None)
        glyphs[name].draw(Cu2QuPen(pen, max_err=1.0, reverse_direction=True))
        glyf[name] = pen.glyph()
        glyf[name].recalcBounds(glyf)
        font["hmtx"][name] = (font["hmtx"][name][0], glyf[name].xMin)
    del font["CFF "]
    font["glyf"], font["loca"] = glyf, newTable("loca")
    font.sfntVersion = "\0\1\0\0"
    maxp = font["maxp"]
    maxp.tableVersion, maxp.maxZones = 0x10000, 1
    for hinting in "TwilightPoints Storage FunctionDefs InstructionDefs StackElements SizeOfInstructions".split():
        setattr(maxp, "max" + hinting, 0)


for weight in ("Regular", "SemiBold", "Italic", "SemiBoldItalic"):
    font = TTFont(Path(sys.argv[1]) / f"Inter-{weight}.otf", recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(layout_features=["kern"], name_IDs=["*"], notdef_outline=True))
    subsetter.populate(unicodes=subset.parse_unicodes(UNICODES))
    subsetter.subset(font)
    to_truetype(font)
    font.save(HERE / f"Inter-{weight}.ttf")
    if "Italic" not in weight:
        font.flavor = "woff2"
        font.save(HERE / f"../../../public/fonts/Inter-{weight}.woff2")

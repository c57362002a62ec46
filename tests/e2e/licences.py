# SPDX-License-Identifier: GPL-2.0-or-later
"""Every way in which our conversation with a camera may differ from the kernel's, with its reason.

A case is "PAIR MODE", such as "sn9c120+ov7660 JPEG-640x480". The patterns are regular expressions.
"""
JPEG = "sn9c1(02p|05|10|20)"
BAYER = "sn9c10[23]"
SN9C20X = "sn9c20[12]"
CPIA2 = "(stv|qx5)"

# Case, steps, and why they need not come in the kernel's order. The values that they leave are still compared.
CONTROLS = "set from our controls once, before the video; the kernel writes a default first, or writes it later"
ANY_ORDER = [
    (".*adcm1700", r"sensor\.08(0f|1[0-4])", CONTROLS),
    (".*gc0307", r"sensor\.(0[34]|68)", CONTROLS),
    (".*hv7131d", r"sensor\.(2[567]|3[0-4])", CONTROLS),
    (".*hv7131r", r"sensor\.(01|2[567]|3[0-3])", CONTROLS),
    (BAYER + ".hv7131r", r"bridge\.(0[567]|1[01])", CONTROLS),
    (".*(mi0360|mt9v111)", r"sensor\.(09|2[b-e])", CONTROLS),
    ("sn9c105.mt9v111", r"bridge\.02=74", "the lamp's pins, which the kernel writes only when the control moves"),
    (".*mo4000", r"sensor\.(00|0f|10)", CONTROLS),
    (".*om6802", r"sensor\.e[45]", CONTROLS),
    (".*ov6650", r"sensor\.(00|06|1[01]|2b)", CONTROLS),
    (".*ov7648", r"sensor\.(00|10|2[abd])", CONTROLS),
    (".*ov7630", r"sensor\.(00|06|1[01]|7[56]|2[abd])", CONTROLS),
    (".*ov7660", r"sensor\.(00|04|10|3b)", CONTROLS),
    (JPEG + ".ov76.0", r"sensor\.13", CONTROLS),
    (".*pas106b", r"sensor\.0[3457-9a-cef]", CONTROLS),
    (".*pas202b", r"sensor\.(0[2457-9bcf]|10)", CONTROLS),
    (".*po(1030|2030n)", r"sensor\.1[5abc]", CONTROLS),
    (".*soi768", r"sensor\.(0[04]|10|2[de])", CONTROLS),
    (".*sp80708", r"sensor\.0[34]", CONTROLS),
    (".*tas51", r"sensor\.(0[23]|20|40)", CONTROLS),
    (".*tas5110", r"bridge\.19", CONTROLS),
    (SN9C20X + ".(ov|soi)", r"sensor\.(00|04|1[01])", CONTROLS),
    (SN9C20X + ".mt9", r"sensor\.(0[689]|2f|35)", CONTROLS),
    (SN9C20X + ".mt9v11", r"sensor\.(01=04|f0=00)", "we pick the core's page, on which the kernel has left the sensor"),
    (SN9C20X + ".ov7660", r"bridge\.1182", "the kernel writes the window's first line again for the flip"),
    (SN9C20X + ".* JPEG", r"bridge\.10e0=2c", "after a JPEG stream, gspca loads the idle set of quantisers"),
    (SN9C20X + ".mt9m111", r"bridge\.1006=20", "we light the LED again, which the kernel's torch leaves off for good"),
]

OWN_EXPOSURE = "the sensor's own automatics are off, because ours run"

# Case, steps, and why they must be in their place but may have another value there.
ANY_VALUE = [
    (".*", "alternate=0[1-8]", "we take the narrowest setting that carries the mode"),
    (CPIA2, r"vc\.b[23]", "the payload of that setting"),
    (JPEG, r"bridge\.8[468]", "we start with the contrast control's value, which the kernel writes when it changes"),
    (".*mi0360b", r"bridge\.(8a|90)", "the same for the saturation, for which this sensor has weights of its own"),
    ("sn9c105.sp80708", r"bridge\.02=6[26]", "gspca clears the microphone's pin here, which elsewhere it keeps set"),
    (SN9C20X + ".mt9m11", r"sensor\.106=[37]08e", OWN_EXPOSURE),
    (SN9C20X + ".mt9v111", r"sensor\.106=(600e|200c)", OWN_EXPOSURE),
    (SN9C20X + ".soi968", r"sensor\.13=8[ab]", OWN_EXPOSURE),
]

# Case, registers (perhaps with our value), and why they may end with another value.
OTHER_RESULT = [
    (".*", r"bridge\.0[89a-f]", "the I2C mailbox holds whichever command came last"),
    (CPIA2, r"vc\.b[23]", "the payload of the setting that we take"),
    (".*hv7131r", r"sensor\.2[567]", "our exposure control is a time, with a default of its own"),
    (".*(mi0360|mt9v111)", r"sensor\.09", "the same"),
    (".*adcm1700", r"sensor\.081[34]", "the same"),
    (".*gc0307", r"sensor\.0[34]", "the same"),
    (".*mo4000", r"sensor\.(0f|10)", "the same"),
    (".*ov7648", r"sensor\.10", "the same"),
    (".*po(1030|2030n)", r"sensor\.1[abc]", "the same"),
    (".*soi768", r"sensor\.(04|10|2[de])", "the same"),
    (".*pas202b .*-(160x120|320x240)", r"sensor\.0f", "the same"),
    (".*tas5130d1b .*-640x480", r"sensor\.40", "the same"),
    (BAYER + ".hv7131r", r"bridge\.(0[567]|1[01])", "gspca's gain is the bridge's; ours is the sensor's"),
    (".*mt9v111", r"sensor\.2[b-e]", "gspca overwrites these by way of the global gain, with the value that we write"),
    (JPEG + ".ov76.0", r"sensor\.13", "the sensor's own auto-exposure is off, because ours runs"),
    (JPEG + ".ov7630", r"sensor\.(10|76)", "the exposure, which is then ours to set"),
    (".*ov7648", r"sensor\.00=00", "we write the gain that the kernel leaves at its power-on value"),
    (".*adcm1700", r"bridge\.96=[ef].", "gspca's brightness does nothing below its middle with this sensor alone"),
    (".*om6802", r"bridge\.96=00", "gspca adds an offset that grows with the gain; ours is the brightness alone"),
    ("sn9c105.sp80708", r"bridge\.02=66", "we keep the microphone's pin set"),
    (SN9C20X + ".(ov|soi)", r"sensor\.(04|10)", "our exposure control is a time, with a default of its own"),
    (SN9C20X + ".mt9", r"sensor\.09", "the same"),
    (SN9C20X + ".(mt9m11|mt9v111|soi968)", r"sensor\.(106=(308e|200c)|13=8a)", OWN_EXPOSURE),
    (SN9C20X + ".(mt9m11|mt9v111)", r"sensor\.(2f|35)=20", "the gain, which is then ours to set"),
    (SN9C20X + ".mt9m11", r"sensor\.(06=2a|08=11)", "the blanking, which the kernel leaves at this by default"),
    (SN9C20X + ".(ov|soi)", r"sensor\.00=3f", "our highest gain is one step short of gspca's 8"),
    (SN9C20X + ".mt9", r"sensor\.(2f|35)=(ff|5f)", "the same"),
]

# Case, the register that the kernel writes, the one that we write instead, and why.
OTHER_REGISTER = [(".*mt9m001", 0x2f, 0x35, "the global gain is at 35 by the data sheet, and by Linux's mt9m001")]

# Case, and why gspca's horizontal flip is compared with our vertical one, and the other way round.
SWAPPED_FLIPS = [(SN9C20X + ".mt9v[01]11", "by the data sheet and Linux's mt9v011, gspca has them the wrong way round")]

# Case, control, and why its numbers mean something else to us. Ours goes through its own range instead.
OWN_CONTROLS = [
    (".*", "exposure", "ours is a time"),
    (BAYER + ".hv7131r", "gain", "gspca's is the bridge's; ours is the sensor's"),
    (".*tas5130d1b", "gain", "Linux 6.1 refuses to change it during a stream"),
    (".*(gc0307|mt9v111|om6802)", "brightness", "gspca's sets the exposure or the gain"),
    (".*po2030n", "(red|blue) balance", "ours are the bridge's gains, as are gspca's for a GC0307 in the same camera"),
]

# Case, registers, and why we may write them for a control for which the kernel does not.
EXTRA_WRITES = [
    (".*ov7630", r"sensor\.(10|76)", "the exposure stays the same time when 50 Hz makes the lines longer"),
    (".*ov(6650|7648)", r"sensor\.10", "the same"),
]

# Case, control, and why it is left out.
MISSING_CONTROLS = [
    (".*mi0360", "illuminator", "gspca offers it on 0c45:60c0, and with this sensor writes nothing"),
    (SN9C20X + r"\S* (?!JPEG)", "quality", "the stream is no JPEG"),
    (".*mt9m001", "brightness|contrast|saturation|hue|gamma|(red|blue) balance", "raw data bypasses the colour path"),
]

CONTROL_NAMES = {0x00980900: "brightness", 0x0098090e: "red balance", 0x0098090f: "blue balance",
                 0x00980911: "exposure", 0x00980913: "gain", 0x00980925: "illuminator",
                 0x00980901: "contrast", 0x00980902: "saturation", 0x00980903: "hue", 0x00980910: "gamma",
                 0x00980914: "flip", 0x00980915: "flip", 0x009d0903: "quality"}

# SPDX-License-Identifier: GPL-2.0-or-later
"""opencv.py NUMBER PICTURE [FOURCC]: saves the sixth frame of /dev/videoNUMBER."""
import sys

import cv2

number, picture, *fourcc = sys.argv[1:]
capture = cv2.VideoCapture(int(number), cv2.CAP_V4L2)
if fourcc and not capture.set(cv2.CAP_PROP_FOURCC, cv2.VideoWriter_fourcc(*fourcc[0])):
    sys.exit("the format was refused")
for _ in range(6):
    delivered, frame = capture.read()
    if not delivered:
        sys.exit("no frame")
cv2.imwrite(picture, frame)

"""Picture files of every kind. Each shows the same thing once upright: a dark top left quarter on a light ground."""

import base64
import io
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from PIL import Image, ImageCms
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject, read_object

DARK, LIGHT = 60, 220


def quarter(size=(120, 80)):
    image = Image.new("L", size, LIGHT)
    image.paste(DARK, (0, 0, size[0] // 2, size[1] // 2))
    return image


def quarters(image):
    """The grey at the middle of each quarter, in reading order, on white paper."""
    paper = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    return [paper.getpixel((image.width * x // 4, image.height * y // 4)) for y in (1, 3) for x in (1, 3)]


def saved(image, kind, **options):
    content = io.BytesIO()
    image.save(content, kind, **options)
    return content.getvalue()


def exif(orientation=1, *, located=False):
    tags = Image.Exif()
    tags[0x0112] = orientation
    if located:
        tags[0x8825] = {1: "N", 2: (45.0, 10.0, 30.0), 3: "E", 4: (5.0, 43.0, 10.0)}
    return tags


def svg(body, size='width="120" height="80"'):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f"<svg {spaces} {size}>{body}</svg>".encode()


def holding(content):
    address = f"data:image/jpeg;base64,{base64.encodebytes(content).decode()}"
    return svg(f'<image width="120" height="80" xlink:href="{address}"/>')


def rasters():
    grey, black = quarter(), Image.new("L", (120, 80))
    colour, lying = grey.convert("RGB"), grey.transpose(Image.Transpose.ROTATE_90)
    ink = grey.point(lambda level: 255 - level)
    deep = Image.fromarray(np.asarray(grey).astype(np.uint16) * 257)
    cmyk = saved(Image.merge("CMYK", [black, black, black, ink]), "JPEG")
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return {
        "rgb.png": saved(colour, "PNG"),
        "rgb.jpg": saved(colour, "JPEG", progressive=True),
        "grey.jpg": saved(grey, "JPEG"),
        "cmyk.jpg": cmyk,
        "cmyk.tif": saved(Image.merge("CMYK", [black, black, black, ink]), "TIFF"),
        "profile.jpg": saved(colour, "JPEG", icc_profile=profile),
        "damaged-profile.png": saved(colour, "PNG", icc_profile=b"not a profile"),
        "deep.png": saved(deep, "PNG"),
        "deep.tif": saved(deep, "TIFF"),
        "palette.png": saved(colour.quantize(2), "PNG"),
        "alpha.png": saved(Image.merge("RGBA", [black, black, black, ink]), "PNG"),
        "grey-alpha.png": saved(Image.merge("LA", [black, ink]), "PNG"),
        "lying.jpg": saved(lying, "JPEG", exif=exif(6)),
        "lying.png": saved(lying, "PNG", exif=exif(6)),
        "lying.tif": saved(lying, "TIFF", exif=exif(6)),
        "mirrored.jpg": saved(grey.transpose(Image.Transpose.FLIP_LEFT_RIGHT), "JPEG", exif=exif(2)),
        "plain.bmp": saved(colour, "BMP"),
        "plain.gif": saved(colour, "GIF"),
        "plain.webp": saved(colour, "WEBP"),
    }


def extremes():
    """Black on white, or on nothing."""
    bits = quarter().point(lambda level: 255 * (level > 128)).convert("1")
    palette = bits.convert("RGB").quantize(2)
    return {
        "bits.png": saved(bits, "PNG"),
        "bits.tif": saved(bits, "TIFF", compression="group4"),
        "clear.gif": saved(palette, "GIF", transparency=palette.getpixel((119, 79))),
        "float.tif": saved(quarter().convert("F"), "TIFF"),
    }


QUARTER = f"{LIGHT / 255:.4f} g 0 0 120 80 re f {DARK / 255:.4f} g 0 40 60 40 re f "


def drawing(*contents, password=None, **entries):
    """A PDF of pages of 120 by 80 points. `entries` are those of each page, in PDF syntax."""
    writer = PdfWriter()
    for content in contents or [QUARTER]:
        page, stream = writer.add_blank_page(120, 80), DecodedStreamObject()
        stream.set_data(content.encode())
        page.replace_contents(stream)
        for key, text in entries.items():
            page[NameObject(f"/{key}")] = read_object(io.BytesIO(f"{text} ".encode()), writer)
    if password is not None:
        writer.encrypt(password, "owner", algorithm="RC4-128")
    result = io.BytesIO()
    writer.write(result)
    return result.getvalue()


def plotted(font_type, ticks=(0, 1)):
    """With text, transparency, hatching, an image and a shading."""
    figure, content = Figure(figsize=(3, 2)), io.BytesIO()
    axes = figure.subplots()
    axes.imshow([[0, 1], [2, 3]], alpha=0.5)
    axes.pcolormesh([0, 1], [0, 1], [[0, 1], [2, 3]], shading="gouraud")
    axes.bar([0], [1], hatch="/", alpha=0.5)
    axes.set(xticks=ticks, yticks=ticks)
    axes.set_title("Coupe A-A, béton")
    with matplotlib.rc_context({"pdf.fonttype": font_type}):
        figure.savefig(content, format="pdf", metadata={"CreationDate": None})
    return content.getvalue()


def write_all(folder, files):
    for name, content in files.items():
        Path(folder, name).write_bytes(content)

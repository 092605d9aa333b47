"""A picture made of pixels, as an upright 8-bit sRGB or grey PNG or JPEG with no metadata."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from PIL import ExifTags, Image, ImageChops, ImageFile, ImageOps

from notes_engine.errors import NoteError
from notes_engine.note.blocks import Picture
from notes_engine.note.pictures import notices

FRAME = 173 / 25.4, 200 / 25.4
"""The largest figure that note.css prints, in inches."""
PHOTO_DPI, DRAWING_DPI = 300, 1200
MOST_PIXELS = 89_478_485
"""Pillow's own limit, which WeasyPrint meets too."""

_FORMATS = ["PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP"]
_SIGNATURE = re.compile(rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*|GIF8[79]a|RIFF....WEBP|BM....\0\0\0\0", re.DOTALL)
_XMP_POSITION = re.compile(b"G(?:PS|ps)Latitude")
"""As editors and drones write it."""
_CSS_DPI = 96, 96


def is_raster(content: bytes) -> bool:
    return bool(_SIGNATURE.match(content))


def _too_large(name: str, size: str) -> NoteError:
    return NoteError(
        f"« {name} »{size} dépasse la limite de 89 millions de pixels (un A0 à 240 points par pouce) : "
        "réduisez sa résolution, recadrez-la, ou donnez le plan en PDF."
    )


@contextmanager
def _opened(name: str, content: bytes) -> Iterator[Image.Image]:
    # Once imported, WeasyPrint has Pillow fill the missing end of a truncated file.
    is_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=_FORMATS) as image:
            yield image
    except NoteError:
        raise
    except Image.DecompressionBombError:
        raise _too_large(name, "") from None
    except Exception:  # A damaged file can make a decoder raise anything.
        if is_raster(content):
            raise NoteError(
                f"« {name} » est une image illisible, abîmée ou d'un codage rare : reprenez son original, ou "
                "enregistrez-la de nouveau en PNG ou en JPEG."
            ) from None
        raise notices.unreadable(name) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = is_lenient


def is_plain(name: str, content: bytes) -> bool:
    """Whether it can be printed as it is."""
    with _opened(name, content) as image:
        return image.mode in ("L", "LA", "RGB", "RGBA") and not {"icc_profile", "exif", "xmp"} & set(image.info)


def _is_located(tags: Image.Exif) -> bool:
    return ExifTags.GPS.GPSLatitude in tags.get_ifd(ExifTags.IFD.GPSInfo)


def _has_position(name: str, content: bytes) -> bool:
    """Of a picture, or of a file that holds photographs as they are, such as a PDF."""
    if _XMP_POSITION.search(content):
        return True
    for start in re.finditer(rb"Exif\0\0(?:II\*\0|MM\0\*)", content):
        with suppress(Exception), warnings.catch_warnings(action="ignore"):  # Damaged metadata can raise anything.
            (tags := Image.Exif()).load(content[start.start() : start.start() + 65536])
            if _is_located(tags):
                return True
    with suppress(NoteError), _opened(name, content) as image:
        return _is_located(image.getexif()) or bool(_XMP_POSITION.search(image.info.get("xmp", b"")))
    return False


def warn_of_position(name: str, content: bytes) -> None:
    if _has_position(name, content):
        notices.warn(
            name,
            "contient la position GPS d'une prise de vue. L'image imprimée ne la porte pas, mais ce fichier est joint "
            "tel quel au PDF ou à son zip : pour ne pas la publier, retirez-la de la photographie (sous Windows : "
            "Propriétés, Détails, Supprimer les propriétés).",
        )


def _eight_bits(image: Image.Image, tags: Mapping[int, Any]) -> Image.Image:
    """Pillow's own conversion clips deep greys at 255. `tags` are those of a TIFF."""
    levels = np.nan_to_num(np.asarray(image, dtype=np.float32))
    bits = int(np.max(tags.get(ExifTags.Base.BitsPerSample, 16)))
    low, high = 0.0, 2.0**bits - 1
    if image.mode == "F" or bits > 16 or levels.min() < low:  # Measurements, which have no set white.
        low, high = float(levels.min()), float(levels.max())
    if tags.get(ExifTags.Base.PhotometricInterpretation) == 0:  # Its zero is white.
        low, high = high, low
    grey = Image.fromarray(np.rint((levels - low) * 255 / (high - low or 1)).astype(np.uint8))
    if "transparency" in image.info:
        grey.putalpha(Image.fromarray(np.where(levels == image.info["transparency"], 0, 255).astype(np.uint8)))
    return grey


def _through_profile(image: Image.Image, profile: bytes | None) -> Image.Image | None:
    """None if it needs no conversion, or if the profile is of no use, which a viewer then ignores too."""
    from PIL import ImageCms

    if not profile:
        return None
    with suppress(OSError, ImageCms.PyCMSError):
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        if not ImageCms.getProfileDescription(source).startswith("sRGB"):
            return ImageCms.profileToProfile(image, source, ImageCms.createProfile("sRGB"), outputMode="RGB")
    return None


def _srgb(image: Image.Image, tags: Mapping[int, Any]) -> Image.Image:
    """In mode L, LA, RGB or RGBA; the same object if it already was."""
    profile = image.info.get("icc_profile")
    if image.mode.startswith(("I", "F")):
        image = _eight_bits(image, tags)
    is_grey, alpha = image.mode in ("1", "L", "LA"), None
    if image.has_transparency_data:
        image = image.convert("LA" if is_grey else "RGBA")
        alpha = image.getchannel("A")
    mode = "L" if is_grey else "RGB"
    if image.mode not in (mode, "CMYK"):
        image = image.convert(mode)
    image = _through_profile(image, profile) or image
    if image.mode != mode:
        image = image.convert(mode)
    if alpha and alpha.getextrema() != (255, 255):
        image.putalpha(alpha)
    return image


def _is_drawing(image: Image.Image) -> bool:
    """Lines on a ground: most of it is of one shade, even on a scan, or it has few colours."""
    sample = image.resize((256, 256), Image.Resampling.NEAREST)
    if image.mode.startswith("RGB") and sample.getcolors(64):
        return True
    shades = np.convolve(sample.convert("L").histogram(), np.ones(16))
    return bool(shades.max() > 0.6 * 256**2)


def _square_pixels(image: Image.Image) -> tuple[float, float]:
    """The size that it has once its pixels are square, which those of a fax or of some scans are not."""
    across, down = map(float, image.info.get("dpi", _CSS_DPI))
    if image.format == "TIFF" and across > 0 and 0.2 < down / across < 5:
        return image.width * max(1, down / across), image.height * max(1, across / down)
    return image.size


def _printed_size(size: tuple[float, float], dpi: int) -> tuple[int, int]:
    scale = min(1, FRAME[0] * dpi / size[0], FRAME[1] * dpi / size[1])
    return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))


def bare_jpeg(content: bytes) -> bytes | None:
    """The same pixels without the segments of metadata, nor what a phone appends; None if it is oddly made."""
    kept, start = [content[:2]], 2
    while content[start : start + 1] == b"\xff" and content[start + 1 : start + 2] not in (b"\xff", b""):
        marker, end = content[start + 1], start + 2 + int.from_bytes(content[start + 2 : start + 4])
        if marker == 0xDA:  # The scans, which run to the end of the picture.
            last = content.find(b"\xff\xd9", end)
            return b"".join([*kept, content[start : last + 2]]) if last > 0 else None
        if marker <= 0xE0 or marker == 0xEE:  # JFIF's and Adobe's segments say how colours are coded.
            kept.append(content[start:end])
        start = end
    return None


def as_png(image: Image.Image) -> Picture:
    if image.mode == "RGB":
        red, green, blue = image.split()
        if not ImageChops.difference(red, green).getbbox() and not ImageChops.difference(red, blue).getbbox():
            image = red
    content, dpi = io.BytesIO(), image.info.get("dpi", _CSS_DPI)
    image.info = {}
    image.save(content, "PNG", dpi=dpi)
    return Picture(content.getvalue(), "image/png")


def _as_jpeg(image: Image.Image) -> Picture:
    content = io.BytesIO()
    image.info = {}
    image.save(content, "JPEG", quality=88, subsampling=0, dpi=_CSS_DPI)
    return Picture(content.getvalue(), "image/jpeg")


def read(name: str, content: bytes, page: int | None = None, *, may_reduce: bool = True) -> Picture:
    with _opened(name, content) as original:
        count = getattr(original, "n_frames", 1) if original.format == "TIFF" else 1
        if rank := notices.page_rank(name, page, count):
            original.seek(rank)
        if original.format in ("GIF", "PNG", "WEBP") and getattr(original, "is_animated", False):
            notices.warn(name, "est une animation : seule sa première image est imprimée.")
        if original.width * original.height > MOST_PIXELS:
            raise _too_large(name, f" ({original.width} × {original.height} pixels)")
        original.load()
        warn_of_position(name, content)
        image, is_from_camera = original, False
        with suppress(SyntaxError, ValueError, TypeError):  # Damaged metadata spoils no pixel.
            is_from_camera = ExifTags.Base.ExposureTime in original.getexif().get_ifd(ExifTags.IFD.Exif)
            if original.getexif().get(ExifTags.Base.Orientation, 1) != 1:
                image = ImageOps.exif_transpose(original) or original
        size = _square_pixels(image)
        image = _srgb(image, getattr(original, "tag_v2", {}))
        is_drawing = not is_from_camera and _is_drawing(image)  # A wall of concrete is of one shade too.
        wanted = _printed_size(size, DRAWING_DPI if is_drawing else PHOTO_DPI) if may_reduce else image.size
        is_reduced = wanted[0] < image.width
        if wanted != image.size:
            image = image.resize(wanted, Image.Resampling.LANCZOS)
        is_jpeg = original.format in ("JPEG", "MPO")
        if is_jpeg and image is original and (bare := bare_jpeg(content)):
            return Picture(bare, "image/jpeg")
        if is_jpeg or (is_reduced and "A" not in image.mode and not is_drawing):
            return _as_jpeg(image)
        if image is not original or original.format != "PNG":
            image.info.pop("dpi", None)  # pdfLaTeX sizes a picture by it, and it may no longer hold.
        return as_png(image)

#include "service/report/font.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "core/base/bytes.hpp"
#include "core/base/embedded_file.hpp"
#include "core/base/text.hpp"

namespace dewline::service::report {

std::span<const EmbeddedFile> font_files();  // in the order of Font::Weight; see service/CMakeLists.txt

namespace {

constexpr HPDF_UNICODE replacement = 0xFFFD;

HPDF_UINT size_of(std::string_view bytes) { return static_cast<HPDF_UINT>(bytes.size()); }

HPDF_FontDef load(HPDF_Doc document, std::string_view file) {
  HPDF_Stream stream = HPDF_MemStream_New(document->mmgr, size_of(file));
  if (stream == nullptr) throw std::bad_alloc{};
  HPDF_Stream_Write(stream, bytes_of(file).data(), size_of(file));
  HPDF_FontDef definition = HPDF_TTFontDef_Load(document->mmgr, stream, HPDF_TRUE);  // which now owns the stream
  if (definition == nullptr) throw std::logic_error{"libharu cannot read the compiled-in font."};
  return definition;
}

// Calls `visit(code, bytes)` for each character. libharu knows only Unicode's first plane.
template <class Visit>
void for_each_character(HPDF_FontDef definition, std::string_view text, Visit visit) {
  const std::string clean = printable(text);
  for (std::string_view rest = clean; !rest.empty();) {
    const std::string_view character = rest.substr(0, utf8_character_size(rest));
    const ByteView bytes = bytes_of(character);
    unsigned code = bytes.size() == 1 ? bytes[0] : bytes[0] & (0x7FU >> bytes.size());
    for (const unsigned byte : bytes.subspan(1)) code = code << 6U | (byte & 0x3FU);
    if (code <= replacement && HPDF_TTFontDef_GetGlyphid(definition, static_cast<HPDF_UNICODE>(code)) != 0) {
      visit(static_cast<HPDF_UNICODE>(code), character);
    } else {
      visit(replacement, "\uFFFD");
    }
    rest.remove_prefix(character.size());
  }
}

}  // namespace

Font::Font(HPDF_Doc document, Weight weight)
    : file_(font_files()[static_cast<std::size_t>(weight)].content), definition_(load(document, file_)) {
  std::string subset_tag = weight == Weight::bold ? "DEWLNB" : "DEWLNR";
  HPDF_TTFontDef_SetTagName(definition_, subset_tag.data());
  HPDF_Doc_RegisterFontDef(document, definition_);
  font_ = HPDF_GetFont(document, definition_->base_font, "UTF-8");
  if (font_ == nullptr) throw std::logic_error{"libharu cannot use the compiled-in font."};
}

std::string Font::printable_form(std::string_view text) {
  std::string form;
  for_each_character(definition_, text, [&](HPDF_UNICODE code, std::string_view character) {
    used_.insert(code);
    form += character;
  });
  return form;
}

double Font::width_in_ems(std::string_view text) {
  double width = 0;
  for_each_character(definition_, text, [&](HPDF_UNICODE code, std::string_view /*character*/) {
    width += HPDF_TTFontDef_GetCharWidth(definition_, code);
  });
  return width / 1000;
}

void Font::finish() {
  for (const HPDF_UNICODE code : used_) embed_parts_of(HPDF_TTFontDef_GetGlyphid(definition_, code));
  write_unicode_map();
}

// libharu embeds the parts of a composite glyph but not the parts of those, and so would lose accents and whole
// letters. The layout is that of OpenType's `glyf` table.
void Font::embed_parts_of(unsigned glyph) {
  const auto* font = static_cast<HPDF_TTFontDefAttr>(definition_->attr);
  const auto& table = font->glyph_tbl;
  table.flgs[glyph] = 1;
  if (table.offsets[glyph] == table.offsets[glyph + 1]) return;
  const auto word_at = [&](std::size_t at) { return unsigned{bytes_of(file_)[at]} << 8U | bytes_of(file_)[at + 1]; };
  std::size_t at =
      table.base_offset + std::size_t{table.offsets[glyph]} * (font->header.index_to_loc_format == 0 ? 2 : 1);
  bool has_more = word_at(at) == 0xFFFF;
  for (at += 10; has_more;) {
    const unsigned flags = word_at(at);
    embed_parts_of(word_at(at + 2));
    const auto if_set = [flags](unsigned flag, std::size_t size) { return (flags & flag) != 0 ? size : 0; };
    at += 6 + if_set(0x01, 2) + if_set(0x08, 2) + if_set(0x40, 4) + if_set(0x80, 8);
    has_more = (flags & 0x20U) != 0;
  }
}

// For searching and copying. libharu writes a map of the wrong kind here, which readers complain of.
void Font::write_unicode_map() {
  std::string map =
      "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
      "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
      "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
      "1 begincodespacerange <0000> <FFFF> endcodespacerange\n";
  for (const HPDF_UNICODE code : used_) map += fmt::format("1 beginbfchar <{0:04X}> <{0:04X}> endbfchar\n", code);
  map += "endcmap CMapName currentdict /CMap defineresource pop end end\n";
  HPDF_Dict written = static_cast<HPDF_FontAttr>(font_->attr)->cmap_stream;
  for (const char* key : {"Type", "CMapName", "CIDSystemInfo", "WMode"}) HPDF_Dict_RemoveElement(written, key);
  HPDF_MemStream_FreeData(written->stream);
  HPDF_Stream_Write(written->stream, bytes_of(map).data(), size_of(map));
}

}  // namespace dewline::service::report

#include "service/report/pdf.hpp"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

#include "core/base/text.hpp"
#include "service/report/font.hpp"

namespace dewline::service::report {
namespace {

HPDF_REAL real(double value) { return static_cast<HPDF_REAL>(round_to(value, 2)); }

void set_color(HPDF_Page page, Color color, decltype(HPDF_Page_SetRGBFill)* set) {
  const auto part = [color](unsigned shift) {
    return static_cast<HPDF_REAL>((static_cast<unsigned>(color) >> shift) & 0xFFU) / 255;
  };
  set(page, part(16), part(8), part(0));
}

void trace(HPDF_Page page, std::span<const Point> points) {
  HPDF_Page_MoveTo(page, real(points[0].x), real(page_height - points[0].y));
  for (const Point point : points.subspan(1)) HPDF_Page_LineTo(page, real(point.x), real(page_height - point.y));
}

// No exception may pass through C, so the first error waits for `finish`.
void keep_first_error(HPDF_STATUS error, HPDF_STATUS /*detail*/, void* kept) {
  HPDF_STATUS& first = *static_cast<HPDF_STATUS*>(kept);
  if (first == HPDF_OK) first = error;
}

HPDF_Doc new_document(HPDF_STATUS& error) {
  HPDF_Doc document = HPDF_New(keep_first_error, &error);
  if (document == nullptr) throw std::bad_alloc{};
  HPDF_SetCompressionMode(document, HPDF_COMP_ALL);
  HPDF_UseUTFEncodings(document);
  HPDF_SetCurrentEncoder(document, "UTF-8");
  return document;
}

}  // namespace

struct Pdf::Parts {
  HPDF_STATUS error = HPDF_OK;
  std::unique_ptr<std::remove_pointer_t<HPDF_Doc>, void (*)(HPDF_Doc)> document{new_document(error), HPDF_Free};
  Font regular{document.get(), Font::Weight::regular};
  Font bold{document.get(), Font::Weight::bold};
  std::vector<HPDF_Page> pages;
  HPDF_Page page = nullptr;

  Font& font(Style style) { return style.bold ? bold : regular; }
};

Pdf::Pdf(std::string_view title) : parts_(std::make_unique<Parts>()) {
  HPDF_SetInfoAttr(parts_->document.get(), HPDF_INFO_TITLE, parts_->regular.printable_form(title).c_str());
  HPDF_SetInfoAttr(parts_->document.get(), HPDF_INFO_CREATOR, "Dewline");
}

Pdf::~Pdf() = default;

void Pdf::add_page() {
  HPDF_Page page = parts_->page = parts_->pages.emplace_back(HPDF_AddPage(parts_->document.get()));
  HPDF_Page_SetWidth(page, page_width);
  HPDF_Page_SetHeight(page, page_height);
  HPDF_Page_SetLineJoin(page, HPDF_ROUND_JOIN);
}

std::size_t Pdf::page_count() const { return parts_->pages.size(); }

void Pdf::turn_to(std::size_t page) { parts_->page = parts_->pages.at(page); }

void Pdf::bookmark_page(std::string_view title) {
  HPDF_Outline bookmark =
      HPDF_CreateOutline(parts_->document.get(), nullptr, parts_->regular.printable_form(title).c_str(),
                         HPDF_GetCurrentEncoder(parts_->document.get()));
  HPDF_Outline_SetDestination(bookmark, HPDF_Page_CreateDestination(parts_->page));
}

void Pdf::text(Point at, std::string_view text, Style style, Align align) {
  if (text.empty()) return;
  Font& font = parts_->font(style);
  if (align != Align::left) at.x -= width_of(text, style) / (align == Align::center ? 2 : 1);
  HPDF_Page page = parts_->page;
  set_color(page, style.color, HPDF_Page_SetRGBFill);
  HPDF_Page_BeginText(page);
  HPDF_Page_SetFontAndSize(page, font.handle(), real(style.size));
  HPDF_Page_TextOut(page, real(at.x), real(page_height - at.y), font.printable_form(text).c_str());
  HPDF_Page_EndText(page);
}

double Pdf::width_of(std::string_view text, Style style) const {
  return style.size * parts_->font(style).width_in_ems(text);
}

std::vector<std::string> Pdf::wrap(std::string_view text, Style style, double width) const {
  const std::string clean = printable(text);
  std::vector<std::string> lines;
  for (std::string_view rest = trim(clean); !rest.empty();) {
    std::size_t end = 0;
    std::size_t last_space = 0;
    for (double used = 0; end < rest.size();) {
      const std::size_t size = utf8_character_size(rest.substr(end));
      if (rest[end] == ' ' && !rest.substr(end).starts_with(" %")) last_space = end;
      used += width_of(rest.substr(end, size), style);
      if (used > width && end > 0) break;
      end += size;
    }
    if (end < rest.size() && last_space > 0) end = last_space;
    lines.emplace_back(trim(rest.substr(0, end)));
    rest = trim(rest.substr(end));
  }
  return lines;
}

void Pdf::line(std::span<const Point> points, Pen pen) {
  constexpr std::array<HPDF_UINT16, 2> dashes{4, 2};
  if (points.size() < 2) return;
  HPDF_Page page = parts_->page;
  HPDF_Page_GSave(page);
  set_color(page, pen.color, HPDF_Page_SetRGBStroke);
  HPDF_Page_SetLineWidth(page, real(pen.width));
  if (pen.dashed) HPDF_Page_SetDash(page, dashes.data(), dashes.size(), 0);
  trace(page, points);
  HPDF_Page_Stroke(page);
  HPDF_Page_GRestore(page);
}

void Pdf::line(Point from, Point to, Pen pen) { line(std::array{from, to}, pen); }

void Pdf::fill(std::span<const Point> outline, Color color) {
  if (outline.size() < 3) return;
  set_color(parts_->page, color, HPDF_Page_SetRGBFill);
  trace(parts_->page, outline);
  HPDF_Page_Fill(parts_->page);
}

void Pdf::fill(Box box, Color color) {
  const double right = box.x + box.width;
  const double bottom = box.y + box.height;
  fill(std::array<Point, 4>{{{box.x, box.y}, {right, box.y}, {right, bottom}, {box.x, bottom}}}, color);
}

void Pdf::dot(Point center, double radius, Color color) {
  set_color(parts_->page, color, HPDF_Page_SetRGBFill);
  HPDF_Page_Circle(parts_->page, real(center.x), real(page_height - center.y), real(radius));
  HPDF_Page_Fill(parts_->page);
}

std::string Pdf::finish() {
  HPDF_Doc document = parts_->document.get();
  parts_->regular.finish();
  parts_->bold.finish();
  HPDF_SaveToStream(document);
  HPDF_UINT32 size = HPDF_GetStreamSize(document);
  std::string bytes(size, '\0');
  HPDF_ReadFromStream(document, reinterpret_cast<HPDF_BYTE*>(bytes.data()), &size);
  if (parts_->error != HPDF_OK) throw std::logic_error{fmt::format("libharu failed with {:#x}.", parts_->error)};
  return bytes;
}

}  // namespace dewline::service::report

#include "core/codec/tagged.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace dewline::codec {
namespace {

constexpr std::string_view cut_off_note = "The frame ends in the middle of an item, which was left out.";

const Item* find_item(std::span<const Item> items, unsigned tag) {
  const auto found = std::ranges::find(items, tag, &Item::tag);
  return found == items.end() ? nullptr : &*found;
}

// Reads the item that starts `rest` and gives its whole size, or notes why it cannot.
std::optional<std::size_t> read_item(ByteReader rest, const TaggedFormat& format, Findings& findings) {
  const std::size_t value_at = format.leading_age_size + format.tag_size;
  if (rest.size() < value_at) {
    findings.note(cut_off_note);
    return std::nullopt;
  }

  const unsigned tag = rest.big_endian().unsigned_at(format.leading_age_size, format.tag_size);
  const Item* item = find_item(format.model_items, tag);
  if (!item) item = find_item(format.items, tag & format.tag_mask);
  if (!item) {
    findings.note(fmt::format("Item {:0{}X} is not known for this model, so the frame was read only up to it.", tag,
                              2 * format.tag_size));
    return std::nullopt;
  }

  const std::size_t value_end = value_at + item->size;
  const std::size_t trailing_age_size = format.trailing_age_size ? format.trailing_age_size(tag) : 0;
  if (rest.size() < value_end + trailing_age_size) {
    findings.note(cut_off_note);
    return std::nullopt;
  }

  const Seconds age{format.leading_age_size > 0 ? rest.unsigned_at(0, format.leading_age_size)
                                                : rest.unsigned_at(value_end, trailing_age_size)};
  age == Seconds{0} ? findings.select_live() : findings.select_age(age, format.age_tolerance);
  if (item->read) item->read(rest.part(value_at, item->size), findings);
  return value_end + trailing_age_size;
}

// If other samples have an age, the live one gets the age 0, so that a later frame's repeat of it is recognised.
void give_live_sample_an_age(Decoded& decoded, Seconds tolerance) {
  if (std::ranges::none_of(decoded.samples, [](const Sample& sample) { return sample.age.has_value(); })) return;
  for (Sample& sample : decoded.samples) {
    if (!sample.age && !sample.time) sample = {.values = sample.values, .age = Seconds{0}, .tolerance = tolerance};
  }
}

}  // namespace

Decoded decode_items(ByteReader payload, const TaggedFormat& format) {
  Findings findings;
  while (payload.size() > 0) {
    const auto size = read_item(payload, format, findings);
    if (!size) break;
    payload = payload.from(*size);
  }
  Decoded decoded = findings.finish();
  give_live_sample_an_age(decoded, format.age_tolerance);
  return decoded;
}

}  // namespace dewline::codec

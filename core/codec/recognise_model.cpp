// Finds a model in a name that a person or a device catalog gave. A miss costs the user one setting, while a wrong
// match gives wrong numbers, so any doubt is a miss.
#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "core/base/text.hpp"
#include "core/codec/models.hpp"

namespace dewline::codec {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t max_hint_bytes = 200;

// Words that do not tell one product from another.
constexpr auto neutral_words = std::to_array<std::string_view>({
    // clang-format off
    "a", "abp", "c", "class", "classa", "lora", "lorawan", "otaa", "mhz",
    "as", "as923", "au", "au915", "cn470", "eu", "eu433", "eu868", "in865", "kr920", "ru864", "us", "us902", "us915",
    "868m", "915m",
    "and", "default", "device", "devices", "for", "profile", "sensor", "sensors", "the",
    "air", "hum", "humid", "humidity", "rh", "temp", "temperature",
    "connectivity", "ezurio", "iot", "kona", "rakwireless", "seeed", "sentrius", "studio", "tabs", "wisnode",
    // clang-format on
});

// An alias in a hint, as the words from `first` up to `end`.
struct Mention {
  const Model* model;
  std::string_view alias;
  std::size_t first;
  std::size_t end;
};

Words words_of(std::string_view text) {
  Words words{""};
  for (const char c : to_lower(text)) {
    if (is_letter(c) || is_digit(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::string_view vendor_of(const Model& model) { return model.name.substr(0, model.name.find('-')); }

// By their letters and digits alone, so that "EM300-TH", "em300 th" and "EM300TH" are one.
const std::map<std::string, const Model*>& models_by_alias() {
  static const auto index = [] {
    std::map<std::string, const Model*> aliases;
    for (const Model& model : models()) {
      aliases[join(words_of(model.name), "")] = &model;
      for (const std::string_view alias : split(model.aliases, ',')) aliases[join(words_of(alias), "")] = &model;
    }
    return aliases;
  }();
  return index;
}

std::vector<Mention> find_mentions(const Words& words) {
  const auto& aliases = models_by_alias();
  std::vector<Mention> mentions;
  for (std::size_t first = 0; first < words.size(); ++first) {
    std::string run;
    for (std::size_t last = first; last < words.size(); ++last) {
      run += words[last];
      const auto next = aliases.lower_bound(run);
      if (next == aliases.end() || !next->first.starts_with(run)) break;
      if (next->first == run) mentions.push_back({next->second, next->first, first, last + 1});
    }
  }
  return mentions;
}

bool is_neutral(const std::string& word) {
  return std::ranges::all_of(word, is_digit) || std::ranges::find(neutral_words, word) != neutral_words.end();
}

bool is_vendor(const std::string& word) {
  return std::ranges::any_of(models(), [&](const Model& model) { return vendor_of(model) == word; });
}

// A part number such as LHT65 can stand among a user's own words. A name such as "Smart Room" cannot.
bool is_part_number(std::string_view alias) { return alias.size() >= 5 && std::ranges::any_of(alias, is_digit); }

// After a part number, "VIB" or "v3" makes it another product, while "basement" does not.
bool may_be_variant(const std::string& word) {
  constexpr auto spelled_out =
      std::to_array<std::string_view>({"cellular", "external", "motion", "version", "vibration"});
  return word.size() < 5 || std::ranges::any_of(word, is_digit) ||
         std::ranges::find(spelled_out, word) != spelled_out.end();
}

bool other_words_agree(const Mention& mention, const Words& words) {
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    if (at >= mention.first && at < mention.end) continue;
    if (word == vendor_of(*mention.model) || is_neutral(word)) continue;
    if (!is_part_number(mention.alias) || is_vendor(word)) return false;
    if (at >= mention.end && may_be_variant(word)) return false;
  }
  return true;
}

}  // namespace

const Model* recognise_model(std::string_view hint) {
  if (hint.size() > max_hint_bytes) return nullptr;
  const Words words = words_of(hint);
  const std::vector<Mention> mentions = find_mentions(words);
  for (const Mention& mention : mentions) {
    const bool has_rival = std::ranges::any_of(mentions, [&](const Mention& other) {
      return other.model != mention.model && (other.first < mention.first || other.end > mention.end);
    });
    if (!has_rival && other_words_agree(mention, words)) return mention.model;
  }
  return nullptr;
}

}  // namespace dewline::codec

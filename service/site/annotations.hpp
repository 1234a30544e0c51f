// Notes, and periods that are excluded from judgement, on the timeline of a sensor or a space.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/series/subject_id.hpp"
#include "service/site/records.hpp"
#include "storage/site/annotations.hpp"

namespace dewline::service {

using storage::Annotation;

struct AnnotationChange {
  PeriodChange period;  // a new one starts now, and has no end
  std::optional<std::string> text;
};

class Annotations {
 public:
  using Kind = Annotation::Kind;

  explicit Annotations(Context& context) : context_(context) {}

  // Those that touch the range, earliest first.
  Result<std::vector<Annotation>> list(const SubjectId& subject, Kind kind, TimeRange range = {}) const;

  Result<Annotation> add(const Caller& caller, const SubjectId& subject, Kind kind, const AnnotationChange& change);
  Result<Annotation> update(const Caller& caller, const SubjectId& subject, Kind kind, std::string_view number,
                            const AnnotationChange& change);
  Result<> remove(const Caller& caller, const SubjectId& subject, Kind kind, std::string_view number);

 private:
  Context& context_;
};

}  // namespace dewline::service

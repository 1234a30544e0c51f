#pragma once

#include "service/accounts/caller.hpp"
#include "service/today/agenda.hpp"

namespace dewline::service {

class Today {
 public:
  explicit Today(Context& context) : context_(context) {}

  // A limited viewer gets that of their own spaces.
  today::Agenda agenda(const Caller& caller) const;

  // The alerts that it leaves to the yearly review. Unlike the agenda, this waits for comparisons that are due.
  std::vector<alert::Alert> standing(const Caller& caller) const;

  Refresher& refresher() { return refresher_; }

 private:
  Context& context_;
  mutable Refresher refresher_{context_, "Comparing rooms with their past", today::due_for_agenda};
  Time started_at_ = context_.now();
};

}  // namespace dewline::service

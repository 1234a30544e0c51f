// How the servers on one database count each other, choose a leader and pass messages.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/base/bytes.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage::postgres {

class Session;

// Throws `Unavailable`, and is of no more use then: the lead is lost, and so are messages until a new one is made.
// PostgreSQL also ends one that has not been used for ten seconds, so that a stalled leader is replaced.
class Peers {
 public:
  explicit Peers(const std::string& url);
  ~Peers();

  // The lead lasts as long as this does.
  bool try_to_lead();

  // Of the servers that have asked for one, and are in touch with the database. All of them see the same order.
  struct Place {
    std::size_t index;
    std::size_t count;
  };
  Place place();

  bool is_outdated();  // a newer Dewline has upgraded the database, so this one cannot write
  void withdraw();     // gives up the lead and the place

  std::vector<Bytes> receive();  // what the others have sent since the last call

 private:
  std::unique_ptr<Session> session_;
  bool is_counted_ = false;
};

// Small parts, which are joined into few messages. They are sent by the commit itself, and never if they are undone.
// The transaction must be PostgreSQL's.
void send_with_commit(Transaction& tx, ByteView part);

}  // namespace dewline::storage::postgres

// expect: invalid
class Positive(n: Int) { require(n > 0) }

def share(n: Int): Int = {
  require(n >= 0)
  object Local { def get = 10 / n } // fails: division by zero
  Local.get
}

def asCompanion(n: Int): Unit = {
  case class Item()
  object Item extends Positive(n) // fails: class invariant
  Item()
}

def inBranch(n: Int): Unit = if (n == 0) {
  case class Item()
  object Item { val share = 10 / n } // fails: division by zero
  assert(Item() == Item())
}

def beforeReturn(n: Int): Unit = {
  Item()
  if (n == 0) return
  assert(n != 0)
  case class Item()
  object Item { val share = 10 / n } // fails: division by zero
}

def asHolder(n: Int): Unit = {
  object Items extends Positive(n) { case class Item() } // fails: class invariant
  Items.Item()
}

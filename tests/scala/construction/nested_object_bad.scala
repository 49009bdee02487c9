// expect: rejected
// why: An object in a function is initialised anew in each call.
def direct(): Int = {
  object Memo { val value: Int = direct() } // error: may use `Memo`
  Memo
  1
}

def throughCompanion(): Int = {
  case class Item(n: Int)
  object Item { val value: Int = throughCompanion() } // error: may use `Item`
  Item(1).n
}

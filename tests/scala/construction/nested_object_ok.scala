// expect: valid
def throughCompanion(): Int = {
  case class Item(n: Int)
  object Item { val unit: Item = Item(1) }
  Item.unit.n
}.ensuring(_ == 1)

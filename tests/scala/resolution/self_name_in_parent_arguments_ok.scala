// expect: valid
class Tag(val number: Int)
class Shelf { self =>
  def row: Int = 1
  def tag: Tag = new Tag(self.row) { self => def row: Int = 2 }
}

def tagged(): Unit = assert(new Shelf().tag.number == 1)

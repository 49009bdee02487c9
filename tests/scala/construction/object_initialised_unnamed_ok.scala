// expect: valid
class Box(val width: Int = 1)
object Box { val seen: Int = Store.size }
class Crate extends Box(2)

trait Tools { class Saw }
object Shed extends Tools { val blades: Int = 3 }
class Jigsaw extends Shed.Saw

object Store {
  val crate = new Crate
  val saw = new Jigsaw
  val size: Int = 5
}

def seen(): Unit = assert(Box.seen == 5)

// expect: valid
package town { trait Sign { def text = 1 }; class Gate { private[town] def open(key: Int) = 1; def open(key: Any) = 2 } }
package port { trait Sign { def text = 2 }; trait Buoy extends Sign }

class Post extends town.Sign with port.Buoy { override def text = super[Sign].text }
class Arch extends town.Gate { def enter = super.open(0) }

def directParent(): Unit = assert(new Post().text == 1)
def outOfReach(): Unit = assert(new Arch().enter == 2)

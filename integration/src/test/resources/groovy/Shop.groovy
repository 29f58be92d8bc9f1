import io.optimist.stm.Atomic

class Item {
  int stock = 5
  String owner = 'nobody'
  List tags = []
  Map prices = [:]
  int[] shelves = new int[2]
  static int sold

  def take(amount) { stock -= amount }

  def methodMissing(String name, arguments) { owner = name }

  String toString() { "$stock $owner $tags $prices ${shelves[1]} $sold" }
}

class Till {
  @Atomic
  def apply(item, Closure change, boolean fails) {
    change(item)
    if (fails) {
      throw new IllegalStateException('declined')
    }
  }
}

def changes = [
  method: { it.take(2) },
  property: { it.owner = 'Ann' },
  field: { it.@stock++ },
  'static field': { Item.sold += 3 },
  list: { it.tags << 'new' },
  map: { it.prices.tea = 4 },
  array: { it.shelves[1] = 9 },
  closure: { item -> [1, 2].each { item.take(it) } },
  'computed name': { it."${'ta' + 'ke'}"(1) },
  'missing method': { it.bob() },
]

changes.each { name, change ->
  if (name in linkedBeforehand) {
    change(new Item())
  }
  Item.sold = 0
  def item = new Item()
  def before = item.toString()
  // The first call links any other site inside a transaction that is undone, and the second reuses it.
  def undone = (1..2).every {
    try {
      new Till().apply(item, change, true)
      false
    } catch (IllegalStateException expected) {
      item.toString() == before
    }
  }
  new Till().apply(item, change, false)
  println "$name: undone $undone, then $item"
}

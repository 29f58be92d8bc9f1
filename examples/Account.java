import io.optimist.stm.Atomic;
import io.optimist.stm.Stm;

public class Account {
  long balance = 100;

  @Atomic
  void pay(Account payee, long amount) {
    payee.balance += amount;
    if (balance < amount) throw new IllegalStateException("no funds");
    balance -= amount;
  }

  public static void main(String[] args) {
    Stm.requireAgent(); // without the agent, @Atomic does nothing
    Account payer = new Account(), payee = new Account();
    try {
      payer.pay(payee, 500);
    } catch (IllegalStateException e) {
      System.out.println(Stm.atomic(() -> payee.balance)); // 100
    }
  }
}

from exchange.history import History, history, store
from exchange.scenario.runner import run


def test_an_order_is_found_in_its_latest_state_however_old_it_is(monkeypatch):
    monkeypatch.setattr(history, "SEGMENT_SIZE", 2)
    monkeypatch.setattr(store, "_GROUP", 3)
    lines = ["setup standard", "order s BRK2 sell 99 C50 1.00"]
    whole = run("\n".join(lines + [f"order b{n} BRK buy 1 C50 1.00" for n in range(25)])).session
    for seq in range(2, 28):
        past, bought = whole.history.until(seq), seq - 2
        for each in (past, past.copy(), History.of(list(past.segments))):
            assert each.seq == seq and each.order("s").filled == bought
            assert each.last_revised("BRK2") == each.order("s")
            assert [n for n in range(25) if each.order(f"b{n}")] == list(range(bought))

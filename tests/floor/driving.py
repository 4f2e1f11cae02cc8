"""Playwright helpers that operate the floor."""

from playwright.sync_api import expect


def at_floor(page, series="C50"):
    """Waits until the page is live on a series, and dismisses the tour."""
    expect(page.locator("#connection")).to_have_text("● Live")
    if page.locator("#tour").is_visible():
        page.get_by_role("button", name="No thanks").click()
    if series:
        pick(page, series)
    return page


def pick(page, series):
    page.locator(f'#chain [data-series="{series}"]').first.click()
    expect(page.locator(".ladder")).to_have_attribute("data-of", series)


def act_as(page, member):
    page.get_by_label("Acting as").select_option(member)
    expect(page.locator("body")).to_have_attribute("data-member", member)


def tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()


def rung(page, price):
    return page.locator(f'#ladder [data-rung="{price}"]')


def fill_order(page, side, qty, price=None, **selects):
    tab(page, "Order")
    ticket = page.locator("#order-ticket")
    ticket.get_by_label(side, exact=True).check()
    ticket.get_by_label("Size", exact=True).fill(str(qty))
    for name, value in ({"type": "limit" if price else "market"} | selects).items():
        ticket.locator(f"[name={name}]").select_option(value)
    if price:
        ticket.get_by_label("Price", exact=True).fill(price)
    return ticket


def send_order(page, *terms, **selects):
    """Fills and sends the order ticket, and returns its outcome once there is one."""
    ticket = fill_order(page, *terms, **selects)
    ticket.get_by_role("button", name="Send order").click()
    expect(ticket.locator("[data-outcome]")).to_be_visible()
    return ticket.locator(".outcome")


def post_as(page, path, **fields):
    """Posts to one of the room's routes from the page's session, without leaving the page."""
    token = page.locator("meta[name=csrf-token]").get_attribute("content")
    url = f"/rooms/{page.locator('body').get_attribute('data-room')}/{path}"
    assert page.request.post(url, form=fields, headers={"X-CSRFToken": token}).ok


def console(page, text):
    line = page.locator("#console-line")
    line.fill(text)
    line.press("Enter")
    expect(line).to_have_value("")

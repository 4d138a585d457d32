{% macro button(b, large) %}
<button id="{{ b.id }}" label="{{ b.label }}" imageMso="{{ b.icon }}" screentip="{{ b.label }}"
        supertip="{{ b.tip }}" onAction="Planner.Pressed"
        {%- if large %} size="large"{% endif %}
        {%- if b.asks %} tag="{{ b.asks }}"{% endif %}/>
{% endmacro %}
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="xlplanner" label="Planner">
{% for group, items in groups.items() %}
        <group id="group{{ loop.index }}" label="{{ group }}">
{% for menu, buttons in items %}
{% if menu %}
          <menu id="menu_{{ buttons[0].id }}" label="{{ menu }}" imageMso="{{ menus[menu][0] }}" size="large"
                screentip="{{ menu }}" supertip="{{ menus[menu][1] }}">
{% for b in buttons %}{{ button(b, false) }}{% endfor %}
          </menu>
{% else %}
{% for b in buttons %}{{ button(b, true) }}{% endfor %}
{% endif %}
{% endfor %}
        </group>
{% endfor %}
      </tab>
    </tabs>
  </ribbon>
</customUI>

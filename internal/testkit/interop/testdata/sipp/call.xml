<?xml version="1.0" encoding="UTF-8"?>
<!-- An emergency registration and call through one P-CSCF. Any failure fails the run. Nothing is sent twice: the loopback loses nothing. -->
<scenario name="emergency call">
  <send><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <sip:[service]@ims.test>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport];sos>
    Expires: 600000
    Content-Length: 0
  ]]></send>
  <recv response="401" auth="true"/>

  <send><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <sip:[service]@ims.test>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport];sos>
    Expires: 600000
    [authentication password=corestub aka_K=corestubtestkey1 aka_OP=corestubtestop01 aka_AMF=AB]
    Content-Length: 0
  ]]></send>
  <recv response="200"/>

  <send><![CDATA[
    INVITE urn:service:sos.police SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <urn:service:sos.police>
    Call-ID: [call_id]
    CSeq: 3 INVITE
    Contact: <sip:[service]@[local_ip]:[local_port];transport=[transport]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [rtpstream_audio_port] RTP/AVP 8
    a=rtpmap:8 PCMA/8000
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="180"/>
  <recv response="200" rrs="true"/>

  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <urn:service:sos.police>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 ACK
    Content-Length: 0
  ]]></send>

  <!-- Any bytes are G.711, so this file is its own sound. -->
  <nop><action><exec rtp_stream="call.xml,-1,8"/></action></nop>
  <pause milliseconds="3000"/>

  <send><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:[service]@ims.test>;tag=[pid]
    To: <urn:service:sos.police>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 4 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
